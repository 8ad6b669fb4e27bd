import { describe, expect, it } from 'vitest';
import { readHistory } from '../../ts/io/history-reader.js';
import { readMeshFile } from '../../ts/io/mesh-formats.js';
import { readStl } from '../../ts/io/stl-reader.js';
import { readTensileTest } from '../../ts/io/tensile-test/read.js';
import { buildMesh } from '../../ts/mesh/build.js';
import { areaOf } from '../../ts/mesh/orient-surface.js';
import { asciiStl, binaryStl, cubeFacets, sample } from '../support/files.js';
import { expectRobust, FUZZ_TIMEOUT } from '../support/fuzz.js';

function expectTable(rows) {
  expect(rows.flat().every(Number.isFinite)).toBe(true);
  expect(rows.every(([first], row) => row === 0 || first > rows[row - 1][0])).toBe(true);
}

describe('a damaged file gives a sound result or an input error', { timeout: FUZZ_TIMEOUT }, () => {
  it('Gmsh', async () => {
    const names = ['tet4-22', 'tet4-22-binary', 'tet4-41', 'tet4-41-binary', 'tet10', 'hex8-partitioned'];
    await expectRobust(
      names.map((name) => sample(`${name}.msh`)),
      async (file) => buildMesh(await readMeshFile(file), '3d'),
      ({ coordinates, blocks, nodeCount }) => {
        expect(coordinates.every(Number.isFinite)).toBe(true);
        expect(blocks.every(({ nodes }) => nodes.every((node) => node >= 0 && node < nodeCount))).toBe(true);
      },
    );
  });

  it('STL', async () => {
    const hollow = [...cubeFacets(0, 3), ...cubeFacets(1, 2)];
    await expectRobust([asciiStl(hollow), binaryStl(hollow, 'solid')], readStl, (surface) => {
      const areas = Array.from({ length: surface.triangles.length / 3 }, (_, triangle) => areaOf(surface, triangle));
      expect(Math.min(...areas)).toBeGreaterThan(0);
    });
  });

  it('history', async () => {
    const samples = [
      't,f\n0,0\n0.5,"1,250.5"\n2,-1e-3\n',
      'Rig 3;\n;\nt;f\n0;0\n0,5;12 %\n2;1.250,5\n',
      '0\t0\n1\t2\n',
    ];
    await expectRobust(samples, readHistory, expectTable);
  });

  it('tensile test', async () => {
    const sparse = '0,0\n0.001,200\n0.0015,300\n0.003,250\n0.02,260\n0.1,400\n0.2,430\n0.3,380\n';
    const strains = Array.from({ length: 80 }, (_, row) => 1e-4 * row);
    const dense = strains.map((strain) => `${strain},${Math.min(2e5 * strain, 300 + 2e3 * strain)}\n`).join('');
    await expectRobust(
      [sparse, dense],
      (file) => readTensileTest(file, 2e5),
      (table) => {
        expectTable(table);
        expect(table[0][0]).toBe(0);
        expect(table.every(([, stress], row) => stress > 0 && stress >= table[Math.max(row - 1, 0)][1])).toBe(true);
      },
    );
  });
});
