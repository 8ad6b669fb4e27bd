import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createMesh } from '../../ts/mesh/create.js';
import { positionAt } from '../../ts/mesh/geometry.js';
import { locate } from '../../ts/mesh/locate.js';
import { cellOf } from '../../ts/mesh/mesh.js';
import { select } from '../../ts/mesh/select.js';
import { boxOf, CELL_NAMES } from './support.js';

describe('select', () => {
  const mesh = boxOf('quad4', { size: [0.3, 0.2], cells: [3, 2] });
  const counts = (selector) => {
    const { nodes, faces, elements } = select(mesh, selector, 'on');
    return [nodes.length, faces.length, elements.length];
  };

  // prettier-ignore
  it.each([
    [undefined, [12, 10, 6]],
    ['xmin', [3, 2, 0]],
    [['xmin', 'ymin'], [6, 5, 0]],
    [{ within: [[0.1, 0], [0.2, 0.1]] }, [4, 1, 1]],
    [{ within: [[0.04, 0.04], [0.06, 0.06]] }, [0, 0, 1]],
    [{ set: 'ymax', within: [[0, 0], [0.2, 1]] }, [3, 2, 0]],
  ])('counts the nodes, faces and elements of %j', (selector, expected) => {
    expect(counts(selector)).toEqual(expected);
  });

  it('does not take the faces between two entries of a list', () => {
    const thin = boxOf('quad4', { cells: [3, 1] });
    expect(select(thin, ['ymin', 'ymax'], 'on').faces).toHaveLength(6);
  });

  it('takes the nearest node, of a set if one is named', () => {
    expect([...select(mesh, { point: [0.11, 0.09] }, 'on').nodes]).toEqual([5]);
    expect([...select(mesh, { set: 'xmax', point: [0.11, 0.09] }, 'on').nodes]).toEqual([7]);
  });

  it('explains what is missing', () => {
    expect(() => select(mesh, ['xmin', 'ymxa'], 'on')).toThrow(/^on\.1: .*Did you mean "ymax"\? It has xmin, xmax/);
    expect(() =>
      select(
        mesh,
        {
          within: [
            [1, 1],
            [2, 2],
          ],
        },
        'on',
      ),
    ).toThrow(/empty.*\[0, 0\] to \[0.3, 0.2\]/);
    expect(() => select(mesh, { point: [0, 0] }, 'on', 'faces')).toThrow(/1 node but is empty of boundary faces/);
    expect(() => select(mesh, 'xmin', 'on', 'elements')).toThrow(/3 nodes but is empty of elements/);
  });
});

describe('locate', () => {
  const found = (mesh, point) => {
    const { element, xi } = locate(mesh, point, 'at');
    return positionAt(mesh, cellOf(mesh, element), xi);
  };

  it.each(CELL_NAMES)('finds any point of a box of %s, and none beyond', (element) => {
    const mesh = boxOf(element, { size: [1, 1, 1], grading: [3, 0.5, 2] });
    const length = { minLength: mesh.dimension, maxLength: mesh.dimension };
    const points = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), length);
    const property = fc.property(points, (point) => {
      expect(found(mesh, point)).toEqual(point.map((value) => expect.closeTo(value, 9)));
      expect(() => locate(mesh, point.with(0, 1.01), 'probes.tip.at')).toThrow(/^probes\.tip\.at: .*outside/);
    });
    fc.assert(property, { seed: 2, numRuns: 25 });
  });

  it.each(['tri3', 'tri6', 'quad4', 'quad8'])('accepts the true arcs of an annulus of %s', (element) => {
    const mesh = createMesh({ annulus: { radii: [1, 2], angle: 90, cells: [6, 5], element } }, 'plane-strain');
    for (let degrees = 0; degrees <= 90; degrees += 3) {
      const at = (radius) => [Math.cos, Math.sin].map((ratio) => radius * ratio((degrees * Math.PI) / 180));
      for (const radius of [1, 2]) expect(Math.hypot(...found(mesh, at(radius)))).toBeCloseTo(radius, 1);
      for (const radius of [0.9, 2.1]) expect(() => locate(mesh, at(radius), 'at')).toThrow(/outside/);
    }
  });

  it('keeps to the elements that it is given', () => {
    const mesh = boxOf('bar2', { size: [2], cells: [2] });
    expect(locate(mesh, [1], 'at', [1])).toEqual({ element: 1, xi: [-1] });
    expect(() => locate(mesh, [0.5], 'at', [1])).toThrow(/outside the selected elements/);
  });
});
