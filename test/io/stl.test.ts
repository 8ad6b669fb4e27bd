import { describe, expect, it } from 'vitest';
import { readStl } from '../../ts/io/stl-reader.js';
import { asciiStl, binaryStl, cubeFacets, inputFile, randomNumbers } from '../support/files.js';

function read(content) {
  const file = inputFile('die.stl', content);
  const { vertices, triangles } = readStl(file);
  let volume = 0;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((local) => vertices.subarray(3 * triangles[corner + local]));
    for (const i of [0, 1, 2])
      volume += (a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])) / 6;
  }
  const counts = [vertices.length / 3, triangles.length / 3];
  return { counts, volume: Number(volume.toFixed(5)), warnings: file.warnings.join() };
}

const cube = cubeFacets();
const reversed = (facets) => facets.map((facet) => facet.toReversed());
const UNIT_CUBE = { counts: [8, 12], volume: 1, warnings: '' };

describe('STL', () => {
  const random = randomNumbers(1);
  const shaken = cube.map((facet) => facet.map((vertex) => vertex.map((value) => value + 5e-7 * (random() - 0.5))));
  const [a, b] = cube[0];
  const between = a.map((value, axis) => (value + b[axis]) / 2);

  it.each([
    ['ASCII', asciiStl(cube)],
    ['capitals and CRLF', asciiStl(cube).toUpperCase().replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${asciiStl(cube)}`, 'utf16le')],
    ['normals that are not numbers', asciiStl(cube).replaceAll('normal 0', 'normal -1.#IND')],
    ['several solids', asciiStl(cube.slice(0, 5)) + asciiStl(cube.slice(5))],
    ['binary', binaryStl(cube)],
    ['binary that starts with "solid"', binaryStl(cube, 'solid die')],
    ['binary with padding', Buffer.concat([binaryStl(cube, 'solid die'), Buffer.alloc(340)])],
    ['binary without its count', binaryStl(cube).fill(0, 80, 84)],
    ['vertices that differ by rounding', asciiStl(shaken)],
    ['repeated and collapsed facets', asciiStl([...cube, cube[3], [a, a, b]])],
  ])('reads %s', (_, content) => {
    expect(read(content)).toEqual(UNIT_CUBE);
  });

  it('turns a closed surface that is inside out, even if a flat facet closes it', () => {
    const [c] = cube[0].slice(2);
    const split = [[a, between, c], [between, b, c], [a, b, between], ...cube.slice(1)];
    expect(read(asciiStl(reversed(split)))).toEqual({
      counts: [9, 13],
      volume: 1,
      warnings: expect.stringContaining('inside out'),
    });
  });

  it('lets most of an open surface decide its side', () => {
    const lid = cube.slice(2);
    expect(read(asciiStl(reversed(lid)))).toMatchObject({ volume: -1, warnings: '' });
    expect(read(asciiStl([...reversed(lid.slice(0, 2)), ...lid.slice(2)]))).toMatchObject({
      volume: 1,
      warnings: expect.stringContaining('turned 2 facets'),
    });
  });

  it('keeps a cavity, and turns separate bodies one by one', () => {
    const hollow = [...cubeFacets(0, 3), ...reversed(cubeFacets(1, 2))];
    expect(read(asciiStl(hollow)).volume).toBe(26);
    expect(read(asciiStl(reversed(hollow))).volume).toBe(26);
    expect(read(asciiStl([...cube, ...reversed(cubeFacets(2, 4))])).volume).toBe(9);
  });

  const point = (index) => [index % 5, (index % 5) ** 2, (index % 5) ** 3];
  const moebius = [0, 1, 2, 3, 4].map((index) => [index, index + 1, index + 2].map(point));

  it.each([
    [binaryStl(cube, 'solid').subarray(0, 600), /declares 12 facets, but has the length of 10/],
    [binaryStl(cube).fill(255, 80, 84), /declares 4294967295 facets/],
    [asciiStl(cube).replace('endsolid lower die', ''), /die\.stl:\d+: .*cut short/],
    [asciiStl(cube).replace('vertex 0 0 0', 'vertex 0 0'), /die\.stl:5: expected a coordinate/],
    [binaryStl([[a, b, [0, NaN, 0]]]), /facet 1 has the coordinate NaN/],
    [asciiStl([[a, b, between]]), /no facet with an area/],
    [asciiStl(moebius), /has no outside/],
  ])('refuses %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
