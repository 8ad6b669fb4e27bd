import { describe, it } from 'vitest';
import { atNodes, boxModel, KINDS, mapped, onSymmetryPlanes } from '../support/elements.js';
import { elastic, finite, hardening, POISSON, YOUNG } from '../support/models.js';
import { expectNear, last, METHODS, solved } from '../support/solving.js';

const read = (quantity, at, component) => ({ quantity, at, component });
const reaction = (on, component) => ({ quantity: 'reaction', on, component });

/** A tube of radii 10 and 20 with its bore named: a quarter of its section, or a slice with held ends. */
function tube(kind) {
  const count = 24 / kind.order;
  const slice = boxModel(kind, [10, 1], [count, 1], [10, 0]);
  if (kind.space === 'axisymmetric') return [{ ...slice, supports: [{ on: ['ymin', 'ymax'], fix: ['y'] }] }, 'xmin'];
  const annulus = { radii: [10, 20], angle: 90, cells: [count, 1.5 * count], element: kind.element };
  const supports = [
    { on: 'start', fix: ['y'] },
    { on: 'end', fix: ['x'] },
  ];
  return [{ ...slice, mesh: { annulus }, supports }, 'inner'];
}

const PLANE = KINDS.filter(({ dimension, element }) => dimension === 2 && element !== 'tri3');

it.each(PLANE)("gives Lamé's thick tube in $name", async (kind) => {
  const [model, on] = tube(kind);
  const { probes } = await solved({
    ...model,
    loads: [{ on, pressure: 300 }],
    probes: {
      bore: read('displacement', [10, 0], 'x'),
      radial: read('stress', [15, 0], 'xx'),
      hoop: read('stress', [15, 0], kind.space === 'axisymmetric' ? 'zz' : 'yy'),
    },
  });
  const axial = kind.space === 'plane-stress' ? 0 : 200 * POISSON;
  expectNear(last(probes.bore), (10 * (500 + POISSON * (300 - axial))) / YOUNG, 0.003);
  expectNear([last(probes.radial), last(probes.hoop)], [100 - 1600 / 9, 100 + 1600 / 9], 0.015);
});

it.each(['tet10', 'hex20'])('is exact for pure bending with %s', async (element) => {
  const result = await solved({
    ...boxModel({ element, space: '3d', dimension: 3 }, [8, 2, 1], [4, 2, 1], [0, -1, 0]),
    supports: [
      { on: 'xmin', fix: ['x'] },
      { on: 'zmin', fix: ['z'] },
      { on: { point: [0, 0, 0] }, fix: ['y'] },
    ],
    loads: [{ on: 'xmax', traction: [`${YOUNG / 1000}*y`, 0, 0] }],
  });
  const bent = (x, y, z) =>
    [x * y, -(x * x + POISSON * (y * y - z * z)) / 2, -POISSON * y * z].map((value) => value / 1000);
  expectNear(result.field('displacement'), atNodes(result, bent), 1e-7);
  expectNear(
    result.field('stress'),
    atNodes(result, (_, y) => [(YOUNG * y) / 1000, 0, 0, 0, 0, 0]),
    1e-5,
  );
});

// NAFEMS LE1, whose published stress is 92.7. The reactions follow from equilibrium.
it.each(['tri6', 'quad8'])('gives the stress at the hole of the elliptic membrane with %s', async (element) => {
  const kind = { element, space: 'plane-stress', dimension: 2 };
  const model = boxModel(kind, [1, 1], [16, 32]);
  const mesh = mapped(model, (across, along) => {
    const [blend, angle] = [across * (0.3 + 0.7 * across), (along * (0.3 + 0.7 * along) * Math.PI) / 2];
    return [(2000 + 1250 * blend) * Math.cos(angle), (1000 + 1750 * blend) * Math.sin(angle)];
  });
  const { probes } = await solved({
    ...model,
    mesh,
    sections: [{ thickness: 100 }],
    supports: [
      { on: 'ymin', fix: ['y'] },
      { on: 'ymax', fix: ['x'] },
    ],
    loads: [{ on: 'xmax', pressure: -10 }],
    probes: { stress: read('stress', [2000, 0], 'yy'), cut: reaction('ymin', 'y') },
  });
  expectNear(last(probes.stress), 92.7, 0.015);
  expectNear(last(probes.cut), -10 * 100 * 3250, 1e-6);
});

describe.each(METHODS)('with %s', (method) => {
  const run = async (model) => (await solved({ ...model, solver: { method } })).probes;
  const quadrangles = (space) =>
    ['quad4', 'quad8'].map((element, index) => ({ element, space, dimension: 2, order: index + 1 }));

  it.each(quadrangles('axisymmetric'))('expands a tube of $element to six times its bore', async (kind) => {
    const [model, on] = tube(kind);
    const { push, outside } = await run({
      ...model,
      materials: { metal: hardening(100) },
      supports: [...model.supports, { on, move: { x: 50 } }],
      analysis: finite(50),
      probes: { push: reaction(on, 'x'), outside: read('position', [20, 0], 'x') },
    });
    // Rigid-plastic closed form.
    const radius = Math.sqrt(60 ** 2 + 300);
    expectNear(last(outside), radius, 1e-3);
    expectNear(last(push), (200 / Math.sqrt(3)) * Math.log(radius / 60) * 2 * Math.PI * 60, 0.015);
  });

  it.each(quadrangles('plane-stress'))(
    'leaves the set and residual stress of beam theory in $element',
    async (kind) => {
      // The moment that doubles the curvature of first yield is 11/8 of the moment of first yield.
      const { sag, core } = await run({
        ...boxModel(kind, [8, 2], [kind.order === 1 ? 64 : 8, 16], [0, -1]),
        materials: { metal: hardening(250) },
        supports: [
          { on: 'xmin', fix: ['x'] },
          { on: { point: [0, 0] }, fix: ['y'] },
        ],
        loads: [{ on: 'xmax', traction: ['max(-250, min(250, 500*y))', 0], history: '1 - abs(t - 1)' }],
        analysis: { type: 'static', duration: 2, steps: 10 },
        probes: { sag: read('displacement', [4, 0], 'y'), core: read('stress', [2, 0.25], 'xx') },
      });
      const firstYield = (-8 * 250) / YOUNG;
      expectNear(sag[5], 2 * firstYield, 0.025);
      expectNear(sag[5] - sag[10], (11 / 8) * firstYield, 0.008);
      expectNear(core[10], 125 - ((11 / 8) * 250) / 4, 0.1);
    },
  );

  // From an independent finite-strain program on this grid and these steps; CalculiX 2.20 with CAX8R is within 0.3 %.
  it.each(quadrangles('axisymmetric'))('necks a round bar of $element', async (kind) => {
    const model = boxModel(kind, [6.413, 26.667], [8, 32]);
    model.mesh.box.grading = [1, 6];
    const stresses = [451, 476, 525, 583, 642, 710, 777, 831];
    const table = [0, 0.006, 0.019, 0.038, 0.066, 0.147, 0.5, 1].map((strain, row) => [strain, stresses[row]]);
    const { force, neck } = await run({
      ...model,
      materials: { metal: { elastic, plastic: { table } } },
      supports: [...onSymmetryPlanes(['x', 'y']), { on: 'ymax', move: [0, 6] }],
      analysis: finite(60),
      probes: { force: reaction('ymax', 'y'), neck: read('position', [6.413, 0], 'x') },
    });
    expectNear(Math.max(...force), 78_980, 0.006);
    expectNear(last(force), 54_500, 0.05);
    expectNear(last(neck), 4.18, 0.04);
  });
});
