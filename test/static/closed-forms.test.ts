import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Model } from '../../ts/index.js';
import { block, finite, hardening, indentation, POISSON, SHEAR, sliding, YOUNG } from '../support/models.js';
import { expectNear, last, METHODS, PROPERTY, solved } from '../support/solving.js';

type Load = NonNullable<Model['loads']>[number];
type Probe = NonNullable<Model['probes']>[string];

const energy = (component: 'work' | 'elastic' | 'dissipated'): Probe => ({ quantity: 'energy', component });
const ENERGIES = { work: energy('work'), elastic: energy('elastic'), dissipated: energy('dissipated') };

async function expectProbes(model: Model, cases: [Probe, number][], tolerance: number): Promise<void> {
  const { probes } = await solved({
    ...model,
    probes: Object.fromEntries(cases.map(([probe], index) => [`probe${index}`, probe])),
  });
  cases.forEach(([probe, value], index) =>
    expectNear(last(probes[`probe${index}`]), value, tolerance, JSON.stringify(probe)),
  );
}

describe('an elastic column, 2 × 10 × 3', () => {
  const column = block([2, 10, 3], [2, 4, 2]);
  const base: Probe = { quantity: 'reaction', on: 'ymin', component: 'y' };

  it.each<[Load, number]>([
    [{ on: 'ymax', pressure: 5 }, 30],
    [{ on: 'ymax', pressure: '3*x^2' }, 24],
    [{ on: 'ymax', traction: [0, 'z', 0] }, -9],
    [{ on: 'ymax', force: [0, 7, 0] }, -7],
    [{ bodyForce: [0, '-y', 0] }, 300],
  ])('carries %j to its base', async (load, reaction) => {
    await expectProbes({ ...column, loads: [load] }, [[base, reaction]], 1e-9);
  });

  it.each<[Load['history'], number[]]>([
    [undefined, [0.25, 0.5, 0.75, 1]],
    ['constant', [1, 1, 1, 1]],
    [
      [
        [0, 0],
        [1, 2],
        [1.5, -1],
      ],
      [1, 2, -1, -1],
    ],
    ['t^2', [0.25, 1, 2.25, 4]],
  ])('follows the history %j, with one factorisation', async (history, factors) => {
    const { probes, stats, time } = await solved({
      ...column,
      loads: [{ on: 'ymax', force: [0, -1, 0], history }],
      analysis: { type: 'static', duration: 2, steps: 4 },
      probes: { base },
    });
    expect(time).toEqual([0, 0.5, 1, 1.5, 2]);
    expectNear(probes.base.slice(1), factors, 1e-9);
    expect(stats).toMatchObject({ method: 'direct', factorizations: 1 });
  });
});

describe.each(METHODS)('%s', (method) => {
  const solver = { method, tolerance: 1e-8 };

  it('gives each probe its value in uniaxial plastic tension', async () => {
    const column = block([2, 10, 3], [2, 2, 2], hardening(200, 1000));
    const [stress, plastic] = [220, 0.02];
    const strain = stress / YOUNG + plastic;
    const lateral = (-POISSON * stress) / YOUNG - plastic / 2;
    const supports = [...column.supports!, { on: 'ymax', move: { y: 10 * strain } }];
    await expectProbes(
      { ...column, supports, solver },
      [
        [{ quantity: 'displacement', at: [1.5, 7, 1], component: 'y' }, 7 * strain],
        [{ quantity: 'displacement', on: 'xmax', component: 'x', reduce: 'min' }, 2 * lateral],
        [{ quantity: 'displacement', at: [2, 10, 0], component: 'norm' }, Math.hypot(2 * lateral, 10 * strain)],
        [{ quantity: 'position', on: 'ymax', component: 'y' }, 10 + 10 * strain],
        [{ quantity: 'stress', at: [0.3, 4, 1], component: 'yy' }, stress],
        [{ quantity: 'stress', component: 'mises', reduce: 'max' }, stress],
        [{ quantity: 'strain', component: 'zz' }, lateral],
        [{ quantity: 'plasticStrain' }, plastic],
        [{ quantity: 'plasticStrain', component: 'xx' }, -plastic / 2],
        [{ quantity: 'reaction', on: 'ymax', component: 'y' }, 6 * stress],
        [energy('elastic'), (60 * stress ** 2) / (2 * YOUNG)],
      ],
      1e-5,
    );
  });

  it('gives the contact probes their values under a smooth platen', async () => {
    const shape = { plane: { point: [0, 5], normal: [0, -1] } };
    const tools = {
      die: { shape, against: 'ymax', move: [0, -0.005] },
      wall: { shape: { plane: { point: [5, 0], normal: [-1, 0] } }, against: 'xmax' },
    };
    const pressure = (0.001 * YOUNG) / (1 - POISSON ** 2);
    const lateral = (0.001 * POISSON) / (1 - POISSON);
    await expectProbes(
      { ...block([4, 5], [4, 3]), tools, solver },
      [
        [{ quantity: 'force', on: 'die', component: 'y' }, -4 * pressure],
        [{ quantity: 'contactPressure', on: 'die' }, pressure],
        [{ quantity: 'slip', on: 'die', reduce: 'max' }, 4 * lateral],
        [{ quantity: 'gap', on: 'wall' }, 1 - 4 * lateral],
        [{ quantity: 'displacement', on: 'die', component: 'y' }, -0.005],
      ],
      3e-3,
    );
  });

  it('follows the Jaumann rate in simple shear', async () => {
    const supports = [{ on: ['xmin', 'xmax', 'ymin', 'ymax'], move: { x: '2*y', y: 0 } }];
    // Dienes (1979), for a shear of 2.
    await expectProbes(
      { ...block([1, 1], [2, 2], hardening(10 * YOUNG)), supports, analysis: finite(100), solver },
      [
        [{ quantity: 'stress', component: 'xy' }, SHEAR * Math.sin(2)],
        [{ quantity: 'stress', component: 'xx' }, SHEAR * (1 - Math.cos(2))],
        [{ quantity: 'stress', component: 'yy' }, SHEAR * (Math.cos(2) - 1)],
      ],
      0.02,
    );
  });

  it('keeps a pressure on the present area, and a traction on the first', async () => {
    const probes = {
      stress: { quantity: 'stress', component: 'yy' },
      base: { quantity: 'reaction', on: 'ymin', component: 'y' },
    } as const;
    const model = { ...block([1, 1], [2, 2], hardening(200, 1000)), analysis: finite(10), probes, solver };
    const pressed = await solved({ ...model, loads: [{ on: 'ymax', pressure: 500 }] });
    const pushed = await solved({ ...model, loads: [{ on: 'ymax', traction: [0, -500] }] });
    expectNear([last(pressed.probes.stress), last(pushed.probes.base)], [-500, 500], 1e-5);
    expect(last(pressed.probes.base)).toBeGreaterThan(550);
  });

  it.each([2, 3])('does not lock under a flat punch in %d dimensions', async (dimension) => {
    const model = block([4, 2, 1].slice(0, dimension), [32, 16, 1].slice(0, dimension), hardening(200));
    const punch = { within: [[0, 2, 0].slice(0, dimension), [1, 2, 1].slice(0, dimension)] } as NonNullable<Load['on']>;
    const supports: Model['supports'] = [
      ...model.supports!,
      { on: ['ymin', 'xmax'], fix: ['x', 'y'] },
      { on: punch, move: { y: -0.1 } },
    ];
    if (dimension === 3) supports.push({ on: 'zmax', fix: ['z'] });
    const { probes } = await solved({
      ...model,
      supports,
      analysis: { type: 'static', steps: 10 },
      probes: { force: { quantity: 'reaction', on: punch, component: 'y' } },
      solver: { method },
    });
    // Prandtl's limit, which a locking element passes and keeps climbing from.
    expectNear(probes.force[10], (-(2 + Math.PI) * 200) / Math.sqrt(3), 0.12);
    expectNear(probes.force[10], probes.force[7], 0.01);
  });

  it('stores or dissipates the work of the die', async () => {
    const model = indentation({ steps: 30 });
    const { probes } = await solved({ ...model, probes: { ...model.probes, ...ENERGIES }, solver: { method } });
    const areaUnderCurve = probes.force
      .slice(1)
      .reduce((total, force, step) => total - 0.1 * (force + probes.force[step]), 0);
    expectNear(last(probes.work), areaUnderCurve, 0.02);
    expectNear(last(probes.elastic) + last(probes.dissipated), last(probes.work), 0.02);
  });

  it('never gains energy from friction', async () => {
    const shares = fc.integer({ min: 1, max: 8 }).map((tenths) => tenths / 10);
    const property = fc.asyncProperty(shares, shares, async (friction, back) => {
      const model = sliding(friction / 2, [
        [0, 0],
        [0.5, 1],
        [1, back],
      ]);
      const { probes } = await solved({ ...model, probes: { ...model.probes, ...ENERGIES }, solver: { method } });
      for (let step = 1; step <= 10; step++) {
        expect(probes.dissipated[step]).toBeGreaterThan(probes.dissipated[step - 1]);
        expect(Math.sign(probes.drag[step])).toBe(step <= 5 ? 1 : -1);
      }
    });
    await fc.assert(property, { ...PROPERTY, numRuns: 8 });
  });
});

it.each(['latin', 'newton'])('takes a stretched bar back to its length with moveTo, by %s', async (method) => {
  const { probes, status } = await solved({
    space: 'plane-strain',
    mesh: { box: { size: [10, 1], cells: [4, 1], element: 'quad4' } },
    materials: { steel: { elastic: { young: 1000, poisson: 0.3 }, plastic: { yield: 5, modulus: 100 } } },
    supports: [
      { on: 'xmin', fix: ['x'] },
      { on: 'ymin', fix: ['y'] },
      { on: 'xmax', move: { x: 0.4 }, release: 0.5 },
      { on: 'xmax', moveTo: { x: 0 }, during: [0.5, 1] },
    ],
    analysis: { type: 'static', kinematics: 'finite', steps: 8 },
    solver: { method },
    probes: { end: { quantity: 'displacement', on: 'xmax', component: 'x' } },
  });
  expect(status).toBe('converged');
  expect([...probes.end]).toEqual([0, 1, 2, 3, 4, 3, 2, 1, 0].map((steps) => expect.closeTo(0.05 * steps, 8)));
});
