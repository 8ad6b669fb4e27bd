import { describe, expect, it } from 'vitest';
import { createResult } from '../../ts/mesh/result.js';
import { boxOf } from './support.js';

const series = (name, location, ...frames) => ({
  name,
  location,
  components: [name],
  frames: frames.map((frame) => Float64Array.from(frame)),
});

describe('a result', () => {
  const result = createResult({
    time: [0, 1, 3],
    mesh: boxOf('bar2', { cells: [1] }),
    fields: [
      series('mises', 'cells', [0], [1], [2]),
      series('mises', 'nodes', [0, 0], [2, 4], [6, 0]),
      series('plasticStrain', 'cells', [0], [0], [5]),
    ],
  });

  it('gives the last instant, on nodes where it can', () => {
    expect([...result.field('mises')]).toEqual([6, 0]);
    expect([...result.field('mises', { location: 'cells' })]).toEqual([2]);
    expect([...result.field('plasticStrain')]).toEqual([5]);
  });

  it('interpolates in time', () => {
    expect([...result.field('mises', { time: 1.5 })]).toEqual([3, 3]);
    expect([...result.field('mises', { time: 0 })]).toEqual([0, 0]);
  });

  it('hands out copies, and can be cloned', () => {
    result.field('mises').fill(-1);
    expect([...createResult(structuredClone(result)).field('mises')]).toEqual([6, 0]);
  });

  it('says what it has', () => {
    expect(() => result.field('strain')).toThrow(/has mises and plasticStrain/);
    expect(() => result.field('plasticStrain', { location: 'nodes' })).toThrow(/given on cells/);
    for (const time of [-1, 4, NaN]) expect(() => result.field('mises', { time })).toThrow(/from 0 to 3/);
  });
});
