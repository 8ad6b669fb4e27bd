import { describe, expect, it } from 'vitest';
import { solve } from '../../ts/node/index.js';
import { atNodes, boxModel, distorted, KINDS, onSymmetryPlanes } from '../support/elements.js';
import { finite, hardening, POISSON, SHEAR, YOUNG } from '../support/models.js';
import { BACKENDS, expectNear, last, METHODS, solved } from '../support/solving.js';

const LAME = (2 * SHEAR * POISSON) / (1 - 2 * POISSON);
const sidesOf = (axes) => axes.flatMap((axis) => [`${axis}min`, `${axis}max`]);

/** An even pressure of 100 along y, on a body that is free to spread. */
async function expectEvenStress(model, axes, options = {}) {
  const loads = [{ on: 'ymax', pressure: 100 }];
  const result = await solved({ ...model, supports: onSymmetryPlanes(axes), loads }, options);
  const zz = model.space === 'plane-strain' ? -100 * POISSON : 0;
  const [across, along] = [POISSON * (100 - zz), -100 - POISSON * zz].map((stress) => stress / YOUNG);
  const displacements = atNodes(result, (...point) =>
    point.map((value, axis) => value * (axis === 1 ? along : across)),
  );
  expectNear(result.field('displacement'), displacements, 1e-8);
  expectNear(
    result.field('stress'),
    atNodes(result, () => [0, -100, zz, 0, 0, 0]),
    1e-6,
  );
}

describe.each(KINDS)('$name', (kind) => {
  const { element, space, axes, dimension, order } = kind;
  const round = space === 'axisymmetric';
  const box = boxModel(kind, [2, 3, 2.5], [3, 3, 2]);
  const patch = { ...box, mesh: distorted(box) };

  it.each(BACKENDS)('passes the patch test under a load on %s', (backend) =>
    expectEvenStress(patch, axes, { backend }),
  );

  it('passes the patch test in shear, with its boundary moved', async () => {
    // Only these linear fields are in equilibrium about an axis.
    const rows = round ? ['2 0', '0 -3'] : ['2 1 -1', '4 -3 2', '1 5 1'];
    const gradient = rows.slice(0, dimension).map((row) => row.split(' ').map((entry) => Number(entry) / 1000));
    const move = gradient.map((row) => axes.map((axis, column) => `${row[column]}*${axis}`).join(' + '));
    const result = await solved({ ...patch, supports: [{ on: sidesOf(axes), move }] });
    const linear = (...point) => gradient.map((row) => point.reduce((sum, value, axis) => sum + row[axis] * value, 0));
    expectNear(result.field('displacement'), atNodes(result, linear), 1e-9);
  });

  it('moves rigidly without stress', async () => {
    const lifted = { on: { point: [2, 0, 0].slice(0, dimension) }, move: { y: 1.6 } };
    const hinge = { on: { within: [[0, 0, 0].slice(0, dimension), [0, 0, 2.5].slice(0, dimension)] }, fix: axes };
    const result = await solved({ ...patch, supports: round ? [lifted] : [hinge, lifted], analysis: finite(8) });
    const rigid = (x, y) => (round ? [0, 1.6] : [-0.4 * x - 0.8 * y, 0.8 * x - 0.4 * y, 0].slice(0, dimension));
    expectNear(result.field('displacement'), atNodes(result, rigid), 1e-4);
    expect(Math.max(...result.field('mises'))).toBeLessThan(1e-4 * YOUNG);
  });

  it('has the rigid modes and no others', async () => {
    const corner = (point, fix) => ({ on: { point: point.slice(0, dimension) }, fix });
    const plane = [corner([0, 0, 0], axes), corner([2, 0, 0], axes.slice(1))];
    const supports = round ? [corner([2, 0], ['y'])] : dimension === 2 ? plane : [...plane, corner([0, 3, 0], ['z'])];
    const force = [1, 2, 3].slice(0, dimension);
    const model = { ...boxModel(kind, [2, 3, 2.5], [2, 2, 2]), loads: [{ on: corner([2, 3, 2.5]).on, force }] };
    // A point load on a body that is held no more than it must be would drive any mode without stiffness.
    const result = await solved({ ...model, supports });
    expect(Math.max(...result.field('displacement').map(Math.abs))).toBeLessThan(1000 / YOUNG);
    await expect(solve({ ...model, supports: supports.slice(0, -1) })).rejects.toThrow(/rigid body/);
  });

  it('converges at the rate of its order', async () => {
    // The gradient of a harmonic function is in equilibrium, whatever the elastic constants.
    const move = round
      ? ['x/(x^2 + y^2)^1.5', 'y/(x^2 + y^2)^1.5']
      : ['exp(x)*sin(y)', 'exp(x)*cos(y)', 0].slice(0, dimension);
    const exact = (x, y) =>
      round
        ? [x, y].map((value) => value / Math.hypot(x, y) ** 3)
        : [Math.exp(x) * Math.sin(y), Math.exp(x) * Math.cos(y), 0].slice(0, dimension);
    const errorWith = async (count) => {
      const model = boxModel(kind, [1, 1, 1], [count, count, count], [1, 1, 0]);
      model.mesh.box.grading = [2, 0.5, 1.5].slice(0, dimension);
      const result = await solved({ ...model, supports: [{ on: sidesOf(axes), move }] });
      const [found, wanted] = [result.field('displacement'), atNodes(result, exact)];
      return Math.sqrt(wanted.reduce((sum, value, index) => sum + (found[index] - value) ** 2, 0) / wanted.length);
    };
    const coarse = dimension === 3 && order === 2 ? 3 : 6;
    expect(Math.log2((await errorWith(coarse)) / (await errorWith(2 * coarse)))).toBeGreaterThan(order + 0.7);
  });

  it.each(METHODS)('takes an even pressure from a platen with %s', async (method) => {
    const shape = { plane: { point: [0, 3, 0].slice(0, dimension), normal: [0, -1, 0].slice(0, dimension) } };
    const pressure = (reduce) => ({ quantity: 'contactPressure', on: 'die', reduce });
    const { probes } = await solved({
      ...patch,
      supports: onSymmetryPlanes(axes),
      tools: { die: { shape, against: 'ymax', move: { y: -0.003 } } },
      solver: { method, tolerance: 1e-6 },
      probes: { least: pressure('min'), most: pressure('max') },
    });
    const modulus = space === 'plane-strain' ? (4 * SHEAR * (LAME + SHEAR)) / (LAME + 2 * SHEAR) : YOUNG;
    expectNear([last(probes.least), last(probes.most)], [modulus / 1000, modulus / 1000], 1e-3);
  });

  it.each(METHODS)('stretches by half in plastic flow with %s', async (method) => {
    const { probes } = await solved({
      ...patch,
      materials: { metal: hardening(100, 400) },
      supports: [...onSymmetryPlanes(axes), { on: 'ymax', move: { y: 1.5 } }],
      analysis: finite(10),
      solver: { method },
      probes: { force: { quantity: 'reaction', on: 'ymax', component: 'y' } },
    });
    // Rigid-plastic closed form; the elastic strain is under 0.4 % of the whole.
    const factor = space === 'plane-strain' ? 2 / Math.sqrt(3) : 1;
    const area = round ? 4 * Math.PI : dimension === 3 ? 5 : 2;
    expectNear(last(probes.force), (factor * (100 + 400 * factor * Math.log(1.5)) * area) / 1.5, 0.006, element);
  });
});

describe.each(BACKENDS)('mixed meshes on %s', (backend) => {
  // How a cell splits, by its own nodes.
  it.each([
    ['quad4', 'tri3', 'plane-strain', ['012', '023']],
    ['quad4', 'tri3', 'axisymmetric', ['012', '023']],
    ['quad8', 'tri6', 'plane-stress', ['012458', '023867']],
    ['quad8', 'tri6', 'axisymmetric', ['012458', '023867']],
    ['hex8', 'wedge6', '3d', ['012456', '023467']],
  ])('pass the patch test with %s and %s in %s', async (element, other, space, pieces) => {
    const { dimension, axes } = KINDS.find((kind) => kind.space === space);
    const model = boxModel({ element, space, dimension }, [2, 3, 2.5], [3, 3, 1]);
    const mesh = distorted(model, dimension === 2 ? 0.2 : 0);
    const cells = mesh.elements[element];
    const split = cells
      .filter((_, index) => index % 2 === 0)
      .flatMap((cell) => {
        const middle = mesh.nodes[cell[0]].map((value, axis) => (value + mesh.nodes[cell[2]][axis]) / 2);
        const nodes = other === 'tri6' ? [...cell, mesh.nodes.push(middle) - 1] : cell;
        return pieces.map((piece) => Array.from(piece, (local) => nodes[local]));
      });
    mesh.elements = { [element]: cells.filter((_, index) => index % 2 === 1), [other]: split };
    await expectEvenStress({ ...model, mesh }, axes, { backend });
  });
});
