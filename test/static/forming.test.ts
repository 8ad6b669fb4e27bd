import { describe, expect, it } from 'vitest';
import type { Model, Result } from '../../ts/index.js';
import { block, finite, hardening, indentation, PRESS_PROBES, sliding } from '../support/models.js';
import { BACKENDS, expectNear, last, METHODS, solved } from '../support/solving.js';

const WHOLE = { method: 'latin', window: 'all', tolerance: 1e-3 } as const;
const SOLVERS: [string, Model['solver']][] = [
  ['the defaults', {}],
  ['Newton', { method: 'newton' }],
  ['one window', WHOLE],
];

// Force by step, from CalculiX 2.20 with CPE8R on the 32 × 40 grid. Its bulge is 7.29.
const CYLINDER_FORCES = { 6: -7228, 10: -9407, 15: -11_304, 20: -12_849, 25: -14_438, 30: -15_881 };
// The mean of CalculiX 2.20 with C3D8R and an independent mean-dilatation program, which differ by at most 1.3 %.
const SPHERE_FORCES = { 8: -143_760, 12: -202_140, 16: -246_220, 20: -290_200 };
// From an independent program on the 16 × 20 grid. Its dent is 14.9 deep after springback.
const COARSE_FORCES = { 10: -9153, 20: -12_838, 30: -15_881 };

function expectForces({ probes }: Result, forces: Record<number, number>, tolerance: number): void {
  for (const [step, force] of Object.entries(forces)) expectNear(probes.force[Number(step)], force, tolerance);
  expectNear(
    probes.base.map((reaction) => -reaction),
    probes.force,
    0.003,
  );
}

function expectMethod({ stats }: Result, solver: Model['solver']): void {
  expect(stats).toMatchObject(
    solver?.method === 'newton' ? { method: 'newton', windows: 0 } : { method: 'latin', newtonSteps: 0 },
  );
  expect(stats.windows).toBeLessThanOrEqual(solver?.window === 'all' ? 1 : Infinity);
}

describe.each(BACKENDS)('forming on %s', (backend) => {
  it.each(SOLVERS)('presses a cylinder into a block with %s', async (_, solver) => {
    const result = await solved({ ...indentation({ cells: [32, 40], steps: 30, depth: 15 }), solver }, { backend });
    expect(result.stats.backend).toBe(backend);
    expectMethod(result, solver);
    expectForces(result, CYLINDER_FORCES, 0.02);
    expectNear(last(result.probes.bulge), 7.29, 0.02);
    expect(Math.min(...result.probes.gap)).toBeGreaterThan(-0.02);
  });

  // The slower solvers run on the faster back end only.
  it.each(backend === 'native' ? SOLVERS : SOLVERS.slice(0, 1))(
    'presses a sphere into a block with %s',
    async (_, solver) => {
      const result = await solved(
        { ...indentation({ cells: [12, 15, 12], steps: 20, depth: 10 }), solver },
        { backend },
      );
      expectMethod(result, solver);
      expectForces(result, SPHERE_FORCES, 0.04);
      expect(Math.min(...result.probes.gap)).toBeGreaterThan(-0.1);
    },
  );

  it('solves the whole history with three pairs per iteration', async () => {
    const solver = { ...WHOLE, modes: 3, maxIterations: 2000 };
    const result = await solved({ ...indentation({ cells: [16, 20], steps: 30, depth: 15 }), solver }, { backend });
    expectMethod(result, solver);
    expectForces(result, COARSE_FORCES, 0.02);
    expect(result.stats.solves / result.stats.iterations).toBeLessThan(8);
  });

  describe.each(METHODS)('by %s', (method) => {
    it('flattens a block to half its height', async () => {
      const shape = { plane: { point: [0, 15], normal: [0, -1] } };
      const result = await solved(
        {
          ...block([10, 15], [4, 4], hardening(700, 300)),
          tools: { die: { shape, against: 'ymax', move: [0, -7.5] } },
          analysis: finite(20),
          probes: PRESS_PROBES,
          solver: { method },
        },
        { backend },
      );
      // Rigid-plastic plane strain: 2/√3 times the flow stress times the present width.
      const factor = 2 / Math.sqrt(3);
      const force = (stretch: number): number => (-factor * (700 - 300 * factor * Math.log(stretch)) * 10) / stretch;
      expectForces(result, { 10: force(0.75), 20: force(0.5) }, 0.01);
      expectNear(last(result.probes.bulge), 10, 0.01);
    });

    it('drags a sliding platen by the friction coefficient', async () => {
      const { probes } = await solved({ ...sliding(0.2), solver: { method } }, { backend });
      for (const step of [5, 10]) expectNear(probes.drag[step] / probes.force[step], -0.2, 0.005);
    });

    it('springs back when the die withdraws', async () => {
      const model = indentation({
        cells: [16, 20],
        steps: 40,
        depth: 15,
        history: [
          [0, 0],
          [0.75, 1],
          [1, 0.93],
        ],
      });
      const result = await solved(
        {
          ...model,
          probes: { ...PRESS_PROBES, dent: { quantity: 'displacement', at: [0, 50], component: 'y' } },
          solver: { method },
        },
        { backend },
      );
      expectForces(result, COARSE_FORCES, 0.02);
      expect(Math.abs(last(result.probes.force))).toBeLessThan(1);
      expectNear(last(result.probes.dent), -14.9, 0.02 / 14.9);
    });
  });
});
