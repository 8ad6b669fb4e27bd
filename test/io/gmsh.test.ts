import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readGmsh } from '../../ts/io/gmsh/read.js';
import { readMeshFile } from '../../ts/io/mesh-formats.js';
import { Scanner } from '../../ts/io/scanner.js';
import { buildMesh } from '../../ts/mesh/build.js';
import { elementType } from '../../ts/mesh/elements/index.js';
import { areaOf, volumeOf } from '../mesh/support.js';
import { inputFile, sample } from '../support/files.js';

const meshOf = (content, space = '3d') => buildMesh(readGmsh(inputFile('part.msh', content)), space);

const NODES = ['70 0 0 0', '2000000011 2 0 0', '5 2 1 0', '9 0 1 0'];
const ELEMENTS = ['31 2 2 1 1 70 2000000011 5', '12 2 2 1 1 70 9 5'];

/** A file of format 2.2, in which two triangles of opposite orientation start on line 13. */
function plate({ nodes = NODES, elements = ELEMENTS, after = '' } = {}) {
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section('Nodes', nodes)}${section('Elements', elements)}${after}`;
}

describe('meshes that Gmsh wrote', () => {
  const names = ['tet4-22', 'tet4-22-binary', 'tet4-41', 'tet4-41-binary', 'tet10', 'hex20', 'hex8-partitioned'];

  it.each(names)('%s has its volume and its groups', (name) => {
    const mesh = meshOf(sample(`${name}.msh`));
    expect(mesh.blocks.map(({ type }) => type)).toEqual([name.split('-')[0]]);
    expect(volumeOf(mesh)).toBeCloseTo(6, 9);
    expect(new Set(mesh.sets.keys())).toEqual(new Set(['body', 'both ends', 'left', 'surface-7']));
    expect(mesh.sets.get('body').elements).toHaveLength(mesh.elementCount);
    for (const [set, area] of Object.entries({ left: 2, 'both ends': 4, 'surface-7': 6 })) {
      expect(areaOf(mesh, mesh.sets.get(set).faces)).toBeCloseTo(area, 9);
    }
    expect(Array.from(mesh.sets.get('left').nodes).filter((node) => mesh.coordinates[3 * node] !== 0)).toEqual([]);
  });

  it.each(['tet10', 'hex20'])('%s has each midside node between its corners', (name) => {
    const { blocks, coordinates } = meshOf(sample(`${name}.msh`));
    const { midsides, cornerCount } = elementType(name);
    for (const [index, [first, second]] of midsides.entries()) {
      for (const axis of [0, 1, 2]) {
        const at = (local) => coordinates[3 * blocks[0].nodes[local] + axis];
        expect(at(cornerCount + index)).toBeCloseTo((at(first) + at(second)) / 2, 9);
      }
    }
  });

  it.each(names.slice(0, 4))('%s is refused wherever it is cut short', (name) => {
    const bytes = sample(`${name}.msh`);
    for (let length = 0; length < bytes.length - 1; length += 3) {
      expect(() => meshOf(bytes.subarray(0, length))).toThrow(/^part\.msh/);
    }
  });

  it('warns of a volume that was not saved', () => {
    const text = String(sample('tet4-41.msh'))
      .replace('8 12 6 1\n', '8 12 6 2\n')
      .replace('$EndEntities', '2 0 0 0 1 1 1 0 0\n$EndEntities');
    const file = inputFile('part.msh', text);
    readGmsh(file);
    expect(file.warnings).toEqual([expect.stringContaining('no elements were saved for volume 2')]);
  });
});

describe('untidy files', () => {
  it('keeps sparse numbers and repairs mirrored cells', () => {
    const mesh = meshOf(plate(), 'plane-strain');
    expect([...mesh.nodeNumbers]).toEqual([70, 2000000011, 5, 9]);
    expect([...mesh.elementNumbers]).toEqual([31, 12]);
    expect(volumeOf(mesh)).toBeCloseTo(2, 12);
  });

  it.each([
    ['CRLF and a byte-order mark', `\ufeff${plate().replaceAll('\n', ' \r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${plate()}`, 'utf16le')],
    ['other sections', `$Comments\n$Nodes\n$EndComments\n${plate({ after: '$NodeData\n1\n"u"\n$EndNodeData' })}`],
  ])('reads %s', (_, content) => {
    expect(meshOf(content, 'plane-strain')).toEqual(meshOf(plate(), 'plane-strain'));
  });

  it('reads big-endian binary', () => {
    const integers = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
    const node = (number, x) => [integers(number), Buffer.from(Float64Array.of(x, 0, 0).buffer).swap64()];
    const parts = [
      ['$MeshFormat\n2.2 1 8\n', integers(1), '\n$EndMeshFormat\n$Nodes\n2\n', ...node(10, 0), ...node(32, 2.5)],
      ['\n$EndNodes\n$Elements\n1\n', integers(1, 1, 0, 4, 10, 32), '\n$EndElements\n'],
    ];
    const mesh = meshOf(Buffer.concat(parts.flat().map((part) => Buffer.from(part))), '1d');
    expect([...mesh.coordinates]).toEqual([0, 2.5]);
  });

  it('reads every number as JavaScript does', () => {
    const property = fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.nat(19), (value, digits) => {
      const texts = [String(value), value.toExponential(digits), value.toFixed(digits), (value % 1e3).toFixed(digits)];
      const scanner = new Scanner(inputFile('numbers', texts.join(' ')));
      expect(texts.map(() => scanner.real('a number'))).toEqual(texts.map(Number));
    });
    fc.assert(property, { seed: 1996, numRuns: 2000 });
  });
});

describe('refusals', () => {
  const midsides = ['1 1 0 0', '2 2 0.5 0', '3 1 0.5 0'];

  it.each([
    [plate({ elements: ['31 2 0 70 5 8'] }), /part\.msh:13: element 31 names node 8/],
    [plate({ elements: ['31 2 0 70 5 9 5'] }), /part\.msh:13: element 31 has too many/],
    [plate({ elements: ['31 10 0 70 5 9'] }), /9-node quadrangles.*SecondOrderIncomplete/],
    [plate({ elements: ['31 7 0 70 5 9'] }), /pyramids/],
    [plate({ nodes: [...NODES, '5 3 3 0'] }), /have the number 5/],
    [plate({ nodes: ['1 0,5 0 0'] }), /part\.msh:6: .*"0,5".*with a point/],
    [plate().replace('$Nodes\n4', '$Nodes\n2000000000'), /part\.msh:5: 2000000000 nodes are declared/],
    [plate().replace('$Elements\n2', '$Elements\n1'), /part\.msh:14: expected \$EndElements/],
    [plate().replace('2.2 0 8', '4 0 8'), /format 4,.*MshFileVersion/],
    [plate({ after: plate() }), /second \$Nodes/],
    [
      plate({ nodes: [...NODES, ...midsides], elements: ['31 9 0 70 2000000011 5 1 2 3', ELEMENTS[1]] }),
      /elements 12 \(tri3\) and 31 \(tri6\) share a face/,
    ],
  ])('%#', (content, message) => {
    expect(() => meshOf(content, 'plane-strain')).toThrow(message);
  });

  it('explains a file that holds only the outside of a body', () => {
    expect(() => meshOf(plate())).toThrow(/only what is in a physical group/);
  });

  it('knows a format by its content first, and by its extension second', async () => {
    expect((await readMeshFile(inputFile('part.inp', plate()))).blocks).toHaveLength(1);
    expect((await readMeshFile(inputFile('part.msh', '*NODE\n7, 1, 2\n'))).nodeNumbers).toEqual(Float64Array.of(7));
    await expect(readMeshFile(inputFile('part.VTU', '?'))).rejects.toThrow(/VT[KU]/);
    expect(() => readMeshFile(inputFile('part.step', 'ISO-10303-21;'))).toThrow(/not a mesh in a known format/);
  });
});
