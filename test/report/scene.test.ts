import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../ts/index.js';
import { renderReport } from '../../ts/report/index.js';
import { Packer, unpack } from '../../ts/report/packing.js';
import { scaleFor, MOST_BANDS } from '../../ts/report/page/legend.js';
import { sceneOf } from '../../ts/report/scene.js';
import { skinOf } from '../../ts/report/skin.js';
import { block, indentation } from '../support/models.js';
import { expectNear, PROPERTY, solved } from '../support/solving.js';

const numbers = fc.array(
  fc.integer().map((value) => value / 7),
  { minLength: 2 },
);

describe('packed numbers', () => {
  it.each([
    ['colour', 1 / 8000],
    ['shape', 1 / 3e7],
  ] as const)('come back at %s precision within %d of their range', (precision, share) => {
    const property = fc.property(numbers, (values) => {
      const packer = new Packer();
      const packed = packer.add(values, precision);
      const range = Math.max(...values) - Math.min(...values);
      const errors = unpack(packer.text(), packed).map((value, index) => Math.abs(value - values[index]));
      expect(Math.max(...errors)).toBeLessThanOrEqual(share * range);
      expect(new TextDecoder().decode(packer.text())).toMatch(/^[?-~]*$/);
    });
    fc.assert(property, PROPERTY);
  });

  it('keep indices exactly, and mark what is not a number', () => {
    const packer = new Packer();
    const lists = [
      [0, 4094],
      [0, 4095],
      [3, 16_000_000],
      [7, NaN, 7],
      [NaN, NaN],
    ];
    const packed = lists.map((list) => packer.add(list, 'whole'));
    expect(packed.map((list) => [...unpack(packer.text(), list)])).toEqual(lists);
  });
});

it('covers any range with the bands of the legend', () => {
  const property = fc.property(numbers, (values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    fc.pre(most - least > 1e-5 * Math.abs(most));
    const scale = scaleFor([least, most]);
    expect(scale.colours.length).toBeLessThanOrEqual(MOST_BANDS);
    expect(scale.least).toBeLessThanOrEqual(least + 0.005 * (most - least));
    expect(scale.most).toBeGreaterThanOrEqual(most - 0.005 * (most - least));
  });
  fc.assert(property, PROPERTY);
});

describe('a scene', () => {
  it('holds the fields of a solid on its outer faces only', async () => {
    const result = await solved(indentation({ cells: [4, 5, 4], steps: 2, depth: 2 }));
    const scene = sceneOf(result);
    expect(scene.faceSizes.count).toBe(2 * (4 * 5 + 5 * 4 + 4 * 4));
    expect(scene.coordinates[0].count).toBe(5 * 6 * 5 - 3 * 4 * 3);
    const stress = result.field('stress');
    const shown = unpack(scene.numbers, scene.fields.find(({ name }) => name === 'stress')!.frames[2][1]);
    expectNear(
      shown,
      [...skinOf(result.mesh).nodes].map((node) => stress[6 * node + 1]),
      3e-4,
    );
  });

  it('offers a mirror at a plane of symmetry, and none at a clamp or a single node', async () => {
    const supports = [
      { on: 'xmax', fix: ['x'] },
      { on: 'ymin', fix: ['x', 'y'] },
      { on: { point: [0, 1] }, fix: ['y'] },
    ];
    const result = await solved({ ...block([2, 1], [2, 2]), supports });
    expect(sceneOf(result).mirrors).toEqual([{ axis: 0, position: 2, side: -1 }]);
  });

  it('thins the frames of a long run, and keeps its probes and the instant of a release', async () => {
    const model = indentation({ cells: [4, 4], steps: 200, depth: 1 });
    const result = await solved({ ...model, tools: { die: { ...model.tools!.die, release: 0.505 } } });
    const { times, probes, tools } = sceneOf(result);
    expect(times).toHaveLength(62);
    expect([times[0], times[61]]).toEqual([0, 1]);
    expect(times[tools[0].placements.findLastIndex(({ present }) => present)]).toBeCloseTo(0.505, 9);
    expect(probes[0].curves[0].values).toEqual(result.probes.force);
  });

  it('takes fields that hold only some frames', async () => {
    const result = await solved(indentation());
    const frames = [0, 4, 6];
    const fields = result.fields.map((field) => ({ ...field, frames: frames.map((index) => field.frames[index]) }));
    const scene = sceneOf({ ...result, fields }, { frames });
    expect(scene.times).toEqual(frames.map((index) => result.time[index]));
    expect(scene.tools[0].placements[1].shift[1]).toBeCloseTo(-4, 9);
    expect(() => renderReport({ ...result, fields })).toThrow(InputError);
  });
});

it('keeps the licences of the libraries in a report', async () => {
  const page = new TextDecoder().decode(renderReport(await solved(block([1, 1], [1, 1]))));
  expect(page).toMatch(/three\.js authors[^]*Permission is hereby granted/);
  expect(page).toContain('Leon Sorokin');
});
