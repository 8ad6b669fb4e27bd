import { readFileSync } from 'node:fs';
import { InputError } from '../../ts/model/errors.js';

export const bytesOf = (content) => (typeof content === 'string' ? Buffer.from(content) : content);

/** What a reader is given, and the warnings that it leaves. */
export function inputFile(path, content) {
  const warnings = [];
  const include = (name) => Promise.reject(new InputError(name, 'there is no such file.'));
  return { path, bytes: bytesOf(content), warnings, include, warn: (problem) => void warnings.push(problem) };
}

export const sample = (name) => readFileSync(new URL(`../io/files/${name}`, import.meta.url));

/** The twelve facets of a cube, facing outward. */
export function cubeFacets(low = 0, high = 1) {
  const corner = (bits) => [1, 2, 4].map((bit) => (bits & bit ? high : low));
  const faces = ['0231', '4576', '0154', '2673', '0462', '1375'].map((face) => Array.from(face, Number).map(corner));
  return faces.flatMap(([a, b, c, d]) => [
    [a, b, c],
    [a, c, d],
  ]);
}

export function asciiStl(facets) {
  const lines = facets.flatMap((facet) => [
    'facet normal 0 0 0',
    ' outer loop',
    ...facet.map((vertex) => `  vertex ${vertex.join(' ')}`),
    ' endloop',
    'endfacet',
  ]);
  return ['solid lower die', ...lines, 'endsolid lower die', ''].join('\n');
}

export function binaryStl(facets, header = '') {
  const bytes = Buffer.alloc(84 + 50 * facets.length);
  bytes.write(header.padEnd(80));
  bytes.writeUInt32LE(facets.length, 80);
  for (const [index, facet] of facets.entries()) {
    facet.flat().forEach((value, entry) => bytes.writeFloatLE(value, 96 + 50 * index + 4 * entry));
  }
  return bytes;
}

/** The same numbers from 0 to 1 for the same seed: a linear congruential generator. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
