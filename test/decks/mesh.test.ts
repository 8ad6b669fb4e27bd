import { describe, expect, it } from 'vitest';
import { Files } from '../../ts/io/files.js';
import { readMeshFile } from '../../ts/io/mesh-formats.js';
import { buildMesh } from '../../ts/mesh/build.js';
import { nodeNumber, nodePosition } from '../../ts/mesh/mesh.js';
import { select } from '../../ts/mesh/select.js';
import { BAR, readerOf } from '../support/decks.js';

async function meshOf(text, others = {}) {
  const files = new Files(readerOf({ 'job/a.inp': text, ...others }));
  return buildMesh(await files.read('mesh.file', 'job/a.inp', 'mesh', readMeshFile), '3d');
}
const numbersOf = (mesh, on) => Array.from(select(mesh, on, 'on').nodes, (node) => nodeNumber(mesh, node));

describe('an .inp as a mesh', () => {
  it('reads any letter case, trailing commas, comments, continuations and Fortran exponents', async () => {
    const untidy = BAR.replace('2, 3, 6, 5, ', '2, 3, 6, 5\n** more\n\n')
      .replace('3, 10, 0, 0', '3, 1.D1, , 0.d0')
      .replace('C3D8, ', 'C3D8\n')
      .replace(/(\w)\n/g, '$1,\r\n');
    const [mesh, clean] = [await meshOf(untidy.toLowerCase()), await meshOf(BAR)];
    expect([mesh.coordinates, mesh.blocks]).toEqual([clean.coordinates, clean.blocks]);
    expect(numbersOf(mesh, 'Root')).toEqual([1, 4, 7, 10]);
  });

  it('keeps apart a node set and an element set of one name', async () => {
    const mesh = await meshOf(`${BAR}*ELSET, ELSET=end\n2\n`);
    const { faces, elements } = select(mesh, 'END', 'on');
    expect([numbersOf(mesh, 'END'), faces.length, [...elements]]).toEqual([[3, 6, 9, 12], 1, [1]]);
  });

  it('finds the side of a mirrored element', async () => {
    const mesh = await meshOf(
      BAR.replace('2, 2, 3, 6, 5, 8, 9, 12, 11', '2, 8, 9, 12, 11, 2, 3, 6, 5').replace('S4', 'S1'),
    );
    expect(numbersOf(mesh, 'tip')).toEqual([8, 9, 11, 12]);
  });

  it('moves an instance, and then turns it', async () => {
    const mesh = await meshOf(`*Part, name=P\n${BAR}*End Part\n*Assembly\n*Instance, name=A, part=P\n*End Instance
*Instance, name=B, part=P\n1, 0, 5\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n*Nset, nset=Corner, instance=B\n3\n*End Assembly`);
    expect(nodePosition(mesh, select(mesh, 'corner', 'on').nodes[0])).toEqual([0, 11, 5]);
    expect(select(mesh, { set: 'B', nodes: [3] }, 'on').nodes).toEqual(select(mesh, 'corner', 'on').nodes);
    expect(numbersOf(mesh, 'b.end')).toEqual([3, 6, 9, 12]);
    expect(() => select(mesh, { nodes: [3] }, 'on')).toThrow(/several instances/);
  });

  it('includes files beside the including one, or else beside the deck, even among data', async () => {
    const [head, first, ...rest] = BAR.split('\n');
    const mesh = await meshOf(`${head}\n*INCLUDE, INPUT=sub\\b.inp\n${rest.join('\n')}`, {
      'job/sub/b.inp': '*INCLUDE, INPUT=c.inp',
      'job/sub/c.inp': '*INCLUDE, INPUT=d.inp',
      'job/d.inp': first,
    });
    expect(mesh.coordinates).toEqual((await meshOf(BAR)).coordinates);
  });

  it('limits includes', async () => {
    const chain = (copies) =>
      Object.fromEntries(
        Array.from({ length: 20 }, (_, level) => [`job/${level}`, `*INCLUDE, INPUT=${level + 1}\n`.repeat(copies)]),
      );
    await expect(meshOf('*INCLUDE, INPUT=../job/./a.inp')).rejects.toThrow(/a.inp:1: .*includes itself/);
    await expect(meshOf('*INCLUDE, INPUT=0', chain(1))).rejects.toThrow(/job\/15:1: .*16 deep/);
    await expect(meshOf('*INCLUDE, INPUT=10', { ...chain(4), 'job/20': '' })).rejects.toThrow(/10000 in all/);
  });

  it.each([
    ['C3D8', 'S4R', /a.inp:14: .*S4R/],
    ['11, 10\n', '11\n', /a.inp:15: element 1 has 7 nodes/],
    ['11, 10\n', '11, 99\n', /a.inp:15: .*node 99/],
    ['2, 5, 0, 0', '2, 5,5, 0, 0', /a.inp:3: .*one value too many/],
    ['2, 5, 0, 0', '1, 5, 0, 0', /node 1 is defined again/],
    ['*SURFACE', '*NGEN\n*SURFACE', /a.inp:21: \*NGEN/],
    ['2, S4', 'BARS, S4', /a.inp:22: .*Did you mean "BAR"/],
  ])('refuses %j changed to %j', async (from, to, message) => {
    await expect(meshOf(BAR.replace(from, to))).rejects.toThrow(message);
  });
});
