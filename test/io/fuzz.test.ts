import { describe, expect, it } from 'vitest';
import { readDocument } from '../../ts/io/document.js';
import { readHistory } from '../../ts/io/history-reader.js';
import { readMeshFile } from '../../ts/io/mesh-formats.js';
import { readStl } from '../../ts/io/stl-reader.js';
import { decodeText } from '../../ts/io/text.js';
import { readTensileTest } from '../../ts/io/tensile-test/read.js';
import { buildMesh } from '../../ts/mesh/build.js';
import { areaOf } from '../../ts/mesh/orient-surface.js';
import { compileExpression } from '../../ts/model/expression.js';
import { validateModel } from '../../ts/model/validate.js';
import { asciiStl, binaryStl, cubeFacets, sample } from '../support/files.js';
import { expectRobust, FUZZ_TIMEOUT } from '../support/fuzz.js';
import { indentation } from '../support/models.js';
import { twoCubes, vtuFile } from '../support/vtu.js';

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

  it('VTU', async () => {
    const encodings = [
      {},
      { storage: 'binary' },
      { storage: 'raw', header: 'UInt64', order: 'BigEndian' },
      { storage: 'raw', zlib: true },
      { storage: 'base64', zlib: true },
    ];
    await expectRobust(
      [...encodings.map((encoding) => vtuFile([twoCubes()], encoding)), vtuFile([twoCubes(), twoCubes()])],
      async (file) => buildMesh(await readMeshFile(file), '3d'),
      ({ coordinates, blocks, nodeCount }) => {
        expect(coordinates.every(Number.isFinite)).toBe(true);
        expect(blocks.every(({ nodes }) => nodes.every((node) => node >= 0 && node < nodeCount))).toBe(true);
      },
    );
  });

  it('model', async () => {
    const yaml = [
      'mesh:\n  box: { size: [1, 2, 3], cells: [2, 2, 2], element: hex8 }',
      'materials:\n  a: &steel\n    elastic: { young: 2e5, poisson: 0.3 }\n  b: { <<: *steel, on: xmin }',
      'loads:\n  - on: xmax # the end\n    pressure: "2 * y"\n    history: [[0, 0], [1, 1]]',
      'analysis: { type: static, steps: 3 }\n',
    ];
    await expectRobust(
      [yaml.join('\n'), JSON.stringify(indentation(), undefined, 1)],
      async ({ bytes, path }) => validateModel(await readDocument(decodeText(bytes), path)),
      ({ analysis }) => expect(analysis.duration).toBeGreaterThan(0),
    );
  });

  it('expression', async () => {
    await expectRobust(
      ['2*y - 1', '-x^2 + max(sin(pi * x), 1e-3, y) / (1 + sqrt(abs(y)))'],
      ({ bytes }) => compileExpression(decodeText(bytes), ['x', 'y'], 'pressure')([0.5, 2]),
      (value) => expect(value).toBeTypeOf('number'),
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
