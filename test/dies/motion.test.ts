import { describe, expect, it } from 'vitest';
import { solve } from '../../ts/node/index.js';
import { block, finite, hardening, sliding, YOUNG } from '../support/models.js';
import { BACKENDS, expectNear, last, RUNS, solved } from '../support/solving.js';

const platen = (y, facing) => ({ plane: { point: [0, y], normal: [0, facing] } });
const force = (on, component = 'y') => ({ quantity: 'force', on, component });
const position = (at, component = 'y') => ({ quantity: 'position', at, component });
const sheet = (metal?) => ({ ...block([10, 5], [4, 2], metal), space: 'plane-stress' });
const STIFFNESS = (YOUNG * 10) / 5;

// References are closed forms or statics.
describe.each(RUNS)('with %s on %s', (method, backend) => {
  async function run(model, warnings = []) {
    const result = await solved({ ...model, solver: { method, ...model.solver } }, { backend });
    expect(result.warnings).toEqual(warnings);
    return result;
  }

  it('drives a tool by force across a gap and past yield', async () => {
    const { probes } = await run({
      ...sheet(hardening(200, 2000)),
      tools: { die: { shape: platen(5.5, -1), force: [0, -3000] } },
      analysis: { type: 'static', steps: 5 },
      probes: { force: force('die'), travel: { quantity: 'displacement', on: 'die', component: 'y' } },
    });
    expectNear(probes.force, [0, -600, -1200, -1800, -2400, -3000], 1e-3);
    expectNear(last(probes.travel), -0.5 - 5 * (300 / YOUNG + 100 / 2000), 2e-3);
  });

  it('follows a path down, along and up, and measures the slip', async () => {
    const model = sliding(0.2);
    const path = [0, 1, 2].map((leg) => [leg + 1, leg ? 2 : 0, leg < 2 ? -0.005 : 1]);
    const { probes } = await run({
      ...model,
      tools: { die: { shape: platen(5, -1), against: 'ymax', friction: 0.2, path } },
      analysis: { ...finite(6), duration: 3 },
      probes: { ...model.probes, slip: { quantity: 'slip', on: 'die' } },
    });
    expectNear(probes.force[1], probes.force[2] / 2, 0.01);
    expectNear(probes.drag[4], -0.2 * probes.force[4], 2e-3);
    expectNear(probes.slip[4], 2, 0.005);
    expect(last(probes.force)).toBe(0);
  });

  it('hands over from one tool to the next', async () => {
    const { probes } = await run({
      ...sheet(),
      tools: {
        first: { shape: platen(5, -1), move: [0, -0.008], release: 2 },
        second: { shape: platen(4.999, -1), during: [2, 3] },
      },
      analysis: { type: 'static', duration: 4, steps: 4 },
      probes: { first: force('first'), second: force('second') },
    });
    expectNear(probes.first, [0, -0.002 * STIFFNESS, -0.004 * STIFFNESS, 0, 0], 2e-3);
    expectNear(probes.second, [0, 0, 0, -0.001 * STIFFNESS, 0], 2e-3);
  });

  it('holds nodes where they are when a support begins, until it ends', async () => {
    const model = sheet();
    const history = [0, 1, 0].map((factor, time) => [time, factor]);
    const { probes } = await run({
      ...model,
      supports: [...model.supports, { on: 'ymax', fix: ['y'], during: [1, 2] }],
      loads: [{ on: 'ymax', force: [0, 400], history }],
      analysis: { type: 'static', duration: 3, steps: 3 },
      probes: { top: { quantity: 'displacement', on: 'ymax', component: 'y' } },
    });
    expectNear(probes.top, [0, 400 / STIFFNESS, 400 / STIFFNESS, 0], 2e-3);
  });

  it('holds a billet by contact alone, and without stress once both dies are gone', async () => {
    const result = await run({
      ...sheet(hardening(400)),
      space: 'axisymmetric',
      supports: [],
      tools: {
        anvil: { shape: platen(0, 1), release: 4 },
        die: { shape: platen(5, -1), move: [0, -1.25], release: 4 },
      },
      analysis: { ...finite(5), duration: 5 },
      solver: { tolerance: 1e-6 },
      probes: { die: force('die'), anvil: force('anvil'), top: position([5, 5]), base: position([5, 0]) },
    });
    const { die, anvil, top, base } = result.probes;
    expectNear([-die[4], anvil[4]], [1, 1].fill(400 * Math.PI * 125), 0.003);
    expectNear(last(top) - last(base) - 4, (4 * 400) / YOUNG, 0.02);
    expect(Math.max(...result.field('mises'))).toBeLessThan(1);
  });

  it('leaves residual stresses in balance in a dented part that is set free', async () => {
    const result = await run({
      ...block([10, 5], [12, 6], hardening(200, 600)),
      supports: [],
      tools: {
        anvil: { shape: platen(0, 1), friction: 0.2, release: 4 },
        die: { shape: { circle: { center: [5, 9], radius: 4 } }, friction: 0.2, move: [0, -0.5], release: 4 },
      },
      analysis: { ...finite(5), duration: 5 },
      probes: {
        mean: { quantity: 'stress', component: 'yy' },
        peak: { quantity: 'stress', component: 'mises', reduce: 'max' },
      },
    });
    expect(last(result.probes.peak)).toBeGreaterThan(100);
    expect(Math.abs(last(result.probes.mean))).toBeLessThan(0.5);
  });

  it.each([[[20, 2]], [[8, 2, 3]]])('reads the thinning of a stretched sheet of %j cells', async (cells) => {
    const size = [4, 0.05, 2].slice(0, cells.length);
    const model = { ...block(size, cells, hardening(50, 300)), sections: [{ formulation: 'incompatible-modes' }] };
    const result = await run({
      ...model,
      supports: [...model.supports, { on: 'xmax', move: { x: 1 } }],
      analysis: finite(6),
      probes: { thickness: { quantity: 'thickness' } },
    });
    const ratio = cells.length === 2 ? 0.8 : Math.sqrt(0.8);
    const everywhere = (...values) => Array.from({ length: result.mesh.nodeCount }, () => values).flat();
    expectNear(last(result.probes.thickness), 0.05 * ratio, 1e-3);
    expectNear(result.field('thinning'), everywhere(1 - ratio), 5e-3);
    const principal = [1.25, 0.8 / ratio, ratio].map(Math.log);
    expectNear(result.field('principalStrain'), everywhere(...principal), 5e-3);
  });

  it('measures a sheet that is clamped at one end between its two faces', async () => {
    const { probes } = await run({
      ...block([20, 0.5, 10], [8, 1, 4]),
      sections: [{ formulation: 'incompatible-modes' }],
      supports: [
        { on: 'xmin', fix: ['x', 'y', 'z'] },
        { on: 'xmax', move: { y: 2 } },
      ],
      analysis: finite(2),
      probes: { thickness: { quantity: 'thickness' } },
    });
    expectNear(probes.thickness, [0.5, 0.5, 0.5], 1e-3);
  });
});

it.each(RUNS)('draws a strip through a rolling pass by friction with %s on %s', async (method, backend) => {
  const center = [10, 21];
  const { probes } = await solved(
    {
      ...block([20, 1], [60, 3], hardening(100, 100)),
      supports: [{ on: 'ymin', fix: ['y'] }],
      tools: {
        roll: {
          shape: { circle: { center, radius: 20 } },
          against: 'ymax',
          friction: 0.3,
          path: [[1, 0, -0.2]],
          rotate: { point: center, angle: 20, history: 'max(0, t - 1)/4' },
        },
      },
      analysis: { ...finite(25), duration: 5 },
      solver: { method },
      probes: {
        load: force('roll'),
        pull: force('roll', 'x'),
        exit: position([7, 1]),
        head: position([20, 0], 'x'),
        tail: position([0, 0], 'x'),
      },
    },
    { backend },
  );
  const advance = (values) => last(values) - values[15];
  expectNear(last(probes.exit), 0.8, 0.01);
  // The volume is kept, and the strip leaves a little faster than the roll's surface.
  expectNear(advance(probes.tail) / advance(probes.head), 0.8, 0.02);
  expectNear(advance(probes.head) / ((20 * 10 * Math.PI) / 180), 1.04, 0.04);
  expect(Math.abs(last(probes.pull) / last(probes.load))).toBeLessThan(2e-3);
});

describe.each(BACKENDS)('on %s', (backend) => {
  it.each(['auto', 'newton'])('names the element and time of a crushed mesh with %s', async (method) => {
    const solid = block([10, 5], [4, 2], hardening(200, 600));
    const model = {
      ...solid,
      supports: [...solid.supports, { on: 'ymax', move: [0, -6] }],
      analysis: finite(12),
      probes: { force: { quantity: 'reaction', on: 'ymin', component: 'y' } },
    };
    const { status, failure, time, probes } = await solve({ ...model, solver: { method } }, { backend, threads: 1 });
    expect(status).toBe('not-converged');
    expect(failure.message).toMatch(new RegExp(`element ${failure.element}`, 'i'));
    expect(failure.time).toBeGreaterThan(last(time));
    expect(time.length).toBeGreaterThan(2);
    expect(probes.force).toHaveLength(time.length);
  });
});
