import { describe, it } from 'vitest';
import { block, finite } from '../support/models.js';
import { BACKENDS, expectNear, last, solved } from '../support/solving.js';

const force = (on, component) => ({ quantity: 'force', on, component });

describe.each(BACKENDS)('on %s', (backend) => {
  it.each(['auto', 'latin', 'newton'])('draws a strip under a blank holder with %s', async (method) => {
    const points = [
      [10, 2],
      [30, 2],
      [30, 12],
      [10, 12],
    ];
    const { probes } = await solved(
      {
        ...block([40, 2], [40, 2]),
        supports: [{ on: 'xmax', move: { x: 4.2 }, history: 'max(0, t - 1)' }],
        tools: {
          die: { shape: { plane: { point: [0, 0], normal: [0, 1] } }, against: 'ymin', friction: 0.15 },
          holder: {
            shape: { profile: { points, fillet: 2 } },
            against: 'ymax',
            friction: 0.1,
            force: [0, -400],
            history: 'min(t, 1)',
          },
        },
        analysis: { ...finite(20), duration: 2 },
        solver: { method },
        probes: {
          pull: { quantity: 'reaction', on: 'xmax', component: 'x' },
          holder: force('holder', 'x'),
          die: force('die', 'x'),
        },
      },
      { backend },
    );
    // Coulomb's law on each side.
    expectNear(Object.values(probes).map(last), [100, -40, -60], 0.015);
  });

  // From an independent finite-strain program on this grid and these steps, confirmed by CalculiX 2.20 with CPE8R.
  it.each(['mean-dilatation', 'incompatible-modes'])(
    'bends a sheet of %s over rollers and lets it spring back',
    async (formulation) => {
      const plastic = { swift: { strength: 1000, offset: 0.004, exponent: 0.16 } };
      const model = block([36, 2], [90, 6], { elastic: { young: 205_000, poisson: 0.3 }, plastic });
      model.mesh.box.grading = [3, 1];
      const height = (x) => ({ quantity: 'position', at: [x, 1], component: 'y' });
      const { probes } = await solved(
        {
          ...model,
          sections: [{ formulation }],
          supports: [{ on: 'xmin', fix: ['x'] }],
          loads: [{ bodyForce: [0, -7.7e-5], history: 'constant' }],
          tools: {
            punch: {
              shape: { circle: { center: [0, 12], radius: 10 } },
              against: 'ymax',
              friction: 0.1,
              path: [[24, 0, -12]],
              release: 24,
            },
            die: { shape: { circle: { center: [25, -6], radius: 6 } }, against: 'ymin', friction: 0.1 },
          },
          analysis: { ...finite(25), duration: 25 },
          probes: { force: force('punch', 'y'), tip: height(36), middle: height(0) },
        },
        { backend },
      );
      expectNear(
        [4, 12, 24, 25].map((step) => probes.force[step]),
        [-25.17, -30.47, -31.87, 0],
        0.03,
      );
      expectNear(
        [24, 25].map((step) => probes.tip[step] - probes.middle[step]),
        [17.32, 15.65],
        0.008,
      );
    },
  );
});
