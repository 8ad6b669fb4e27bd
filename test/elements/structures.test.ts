import { describe, expect, it } from 'vitest';
import { boxModel, KINDS, onSymmetryPlanes } from '../support/elements.js';
import { block, elastic, finite, hardening, YOUNG } from '../support/models.js';
import { expectNear, last, RUNS, solved } from '../support/solving.js';

const moved = (at, component) => ({ quantity: 'displacement', at, component });

// Every reference here is a closed form.
describe.each(RUNS)('%s on %s', (method, backend) => {
  const run = async (model) => {
    const { probes } = await solved({ ...model, solver: { method, tolerance: 1e-6 } }, { backend });
    return Object.values(probes).map(last);
  };
  const rod = {
    space: '1d',
    mesh: { box: { size: [100], cells: [10], element: 'bar2' } },
    materials: { metal: { elastic } },
    supports: [{ on: 'xmin', fix: ['x'] }],
    analysis: { type: 'static', steps: 4 },
    probes: { tip: moved([100], 'x') },
  };

  it('yields only the thin half of a stepped rod', async () => {
    const [tip] = await run({
      ...rod,
      sections: [{ area: 4 }, { on: { within: [[50], [100]] }, area: 2 }],
      materials: { metal: hardening(200, 1000) },
      loads: [{ on: 'xmax', force: [500] }],
    });
    expectNear(tip, 50 * ((125 + 250) / YOUNG + 50 / 1000), 1e-4);
  });

  it('hangs a rod from a spring', async () => {
    const springs = [{ on: 'xmin', stiffness: [500] }];
    const [tip] = await run({ ...rod, supports: [], sections: [{ area: 3 }], springs, loads: [{ bodyForce: [2] }] });
    expectNear(tip, 600 / 500 + 100 ** 2 / YOUNG, 1e-4);
  });

  it.each(['plane-stress', '3d'])('brings a truss of three bars to its limit load in %s', async (space) => {
    const place = (x, y) => (space === '3d' ? [0.6 * x, y, 0.8 * x] : [x, y]);
    const [force] = await run({
      space,
      mesh: {
        nodes: [place(0, 0), place(-40, 30), place(0, 30), place(40, 30)],
        elements: { bar2: [1, 2, 3].map((node) => [0, node]) },
        sets: { joint: { nodes: [0] }, roof: { nodes: [1, 2, 3] } },
      },
      sections: [{ area: 5 }],
      materials: { metal: hardening(200) },
      supports: [
        { on: 'roof', move: place(0, 0) },
        { on: 'joint', move: place(0, -0.5) },
      ],
      analysis: { type: 'static', steps: 5 },
      probes: { force: { quantity: 'reaction', on: 'roof', component: 'y' } },
    });
    expectNear(force, 200 * 5 * (1 + 2 * 0.6), 1e-4);
  });

  it('shares a point load through a tie, beside springs', async () => {
    const model = { ...block([10, 4], [5, 2]), space: 'plane-stress', sections: [{ thickness: 3 }] };
    const ends = await run({
      ...model,
      supports: [...model.supports, { on: 'xmax', tie: ['x'] }],
      springs: [{ on: 'xmax', stiffness: [60_000, 0] }],
      loads: [{ on: { point: [10, 4] }, force: [900, 0] }],
      probes: { low: moved([10, 0], 'x'), high: moved([10, 4], 'x') },
    });
    const stretch = 900 / (60_000 + (YOUNG * 12) / 10);
    expectNear(ends, [stretch, stretch], 1e-4);
  });

  it.each(KINDS.filter(({ space }) => space === 'plane-stress'))('thins $name in biaxial tension', async (kind) => {
    const [thickness, thinning, major, minor] = await run({
      ...boxModel(kind, [10, 10], [2, 2]),
      sections: [{ thickness: 2, formulation: kind.formulation }],
      materials: { metal: hardening(50, 200) },
      supports: [...onSymmetryPlanes(kind.axes), { on: 'xmax', move: { x: 3 } }, { on: 'ymax', move: { y: 1 } }],
      analysis: finite(8),
      probes: {
        thickness: { quantity: 'thickness', at: [5, 5] },
        thinning: { quantity: 'thinning', reduce: 'max' },
        major: { quantity: 'strain', component: 'max' },
        minor: { quantity: 'strain', component: 'mid' },
      },
    });
    expectNear([thickness, thinning], [2 / 1.43, 1 - 1 / 1.43], 0.001);
    expectNear([major, minor], [Math.log(1.3), Math.log(1.1)], 0.001);
  });
});

describe('a curved tool', () => {
  it.each(KINDS.filter(({ order, space }) => order === 2 && /strain|3d/.test(space)))(
    "gives Hertz's pressure on $name",
    async (kind) => {
      const solid = kind.dimension === 3;
      const model = boxModel(kind, [20, 20, 0.2], [20, 12, 1]);
      model.mesh.box.grading = [60, 1 / 60, 1].slice(0, kind.dimension);
      const radius = 100;
      const shape = solid
        ? { cylinder: { center: [0, 120, 0], axis: [0, 0, 1], radius } }
        : { circle: { center: [0, 120], radius } };
      const { probes } = await solved({
        ...model,
        supports: [...onSymmetryPlanes(kind.axes), ...(solid ? [{ on: 'zmax', fix: ['z'] }] : [])],
        tools: { die: { shape, against: 'ymax', force: solid ? [0, -200, 0] : [0, -1000] } },
        probes: { peak: { quantity: 'contactPressure', on: 'die', reduce: 'max' } },
      });
      expectNear(last(probes.peak), Math.sqrt((2000 * YOUNG) / (1 - elastic.poisson ** 2) / (Math.PI * radius)), 0.04);
      expect(probes.peak[0]).toBe(0);
    },
  );
});
