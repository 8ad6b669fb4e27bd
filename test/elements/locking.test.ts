import { describe, expect, it } from 'vitest';
import { boxModel, KINDS, onSymmetryPlanes } from '../support/elements.js';
import { hardening, POISSON, YOUNG } from '../support/models.js';
import { expectNear, last, METHODS, solved } from '../support/solving.js';

const FLAT = KINDS.filter(({ space }) => space === 'plane-strain' || space === '3d');
const inPlaneStrain = ({ dimension }) => (dimension === 3 ? [{ on: ['zmin', 'zmax'], fix: ['z'] }] : []);

/** Half of a rough flat punch, 1 wide, pushed far past the limit load of a perfectly plastic block. */
function punched(kind, method = 'auto') {
  const cells = 16 / kind.order;
  const on = { within: [[0, 2, 0].slice(0, kind.dimension), [1, 2, 1].slice(0, kind.dimension)] };
  return {
    ...boxModel(kind, [4, 2, 0.25], [2 * cells, cells, 1]),
    materials: { metal: hardening(100) },
    supports: [...onSymmetryPlanes(['x', 'y']), ...inPlaneStrain(kind), { on, move: { y: -0.06 } }],
    analysis: { type: 'static', steps: 8 },
    solver: { method },
    probes: { force: { quantity: 'reaction', on, component: 'y' } },
  };
}

describe('plastic flow', () => {
  const free = FLAT.filter(({ element, formulation }) => !formulation && !/tri3|tet4|wedge6/.test(element));
  describe.each(METHODS)('with %s', (method) => {
    it.each(free)('reaches a limit load in $name', async (kind) => {
      const model = punched(kind, method);
      // A rigid base and side keep Prandtl's mechanism the weakest.
      model.supports.push({ on: ['ymin', 'xmax'], fix: ['x'] });
      const { probes, warnings } = await solved(model);
      const prandtl = ((2 + Math.PI) * 100 * (kind.dimension === 3 ? 0.25 : 1)) / Math.sqrt(3);
      expectNear(-last(probes.force), prandtl, 0.1);
      expectNear(last(probes.force), probes.force[5], 0.01);
      expect(warnings).toEqual([]);
    });
  });

  it.each(KINDS.filter(({ element }) => /tri3|tet4/.test(element)))('warns of locking in $name', async (kind) => {
    const model = {
      ...boxModel(kind, [1, 1, 1], [2, 2, 2]),
      supports: [...onSymmetryPlanes(kind.axes), { on: 'ymax', move: { y: 0.01 } }],
    };
    expect((await solved(model)).warnings).toEqual([]);
    const { warnings } = await solved({ ...model, materials: { metal: hardening(100, 100) } });
    // In plane stress the thickness takes up the volume.
    expect(warnings.join('').includes('elements lock')).toBe(kind.space !== 'plane-stress');
  });
});

describe('thin bending', () => {
  const strip = (kind, layers) => ({
    ...boxModel(kind, [100, 1, 5], [20, layers, 1]),
    supports: [{ on: 'xmin', fix: ['x', 'y'] }, ...inPlaneStrain(kind)],
    loads: [{ on: 'xmax', traction: [0, 0.01, 0].slice(0, kind.dimension) }],
    probes: { tip: { quantity: 'displacement', on: 'xmax', component: 'y' } },
  });
  const supple = KINDS.filter(
    ({ formulation, order, space }) => (formulation || order > 1) && space !== 'axisymmetric',
  );

  describe.each([1, 2])('in %i layers', (layers) => {
    it.each(supple)('follows beam theory in $name', async (kind) => {
      const { probes, warnings } = await solved(strip(kind, layers));
      const modulus = kind.space === 'plane-stress' ? YOUNG : YOUNG / (1 - POISSON ** 2);
      expectNear(last(probes.tip), (4 * 0.01 * 100 ** 3) / modulus, 0.025);
      expect(warnings).toEqual([]);
    });

    it('follows plate theory about an axis', async () => {
      const kind = KINDS.find(({ formulation, space }) => formulation && space === 'axisymmetric');
      const { probes } = await solved({
        ...boxModel(kind, [50, 1], [20, layers]),
        supports: [{ on: 'xmax', fix: ['x', 'y'] }, ...onSymmetryPlanes(['x'])],
        loads: [{ on: 'ymin', pressure: 0.01 }],
        probes: { centre: { quantity: 'displacement', on: 'xmin', component: 'y' } },
      });
      expectNear(last(probes.centre), (0.01 * 50 ** 4 * 12 * (1 - POISSON ** 2)) / (64 * YOUNG), 0.02);
    });
  });

  it.each(FLAT.filter(({ formulation, order }) => !formulation && order === 1))(
    'is warned of in $name',
    async (kind) => {
      expect((await solved(strip(kind, 2))).warnings).toEqual([expect.stringMatching(/too stiff in bending/)]);
    },
  );
});
