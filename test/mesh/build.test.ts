import { describe, expect, it } from 'vitest';
import { buildMesh } from '../../ts/mesh/build.js';
import { createMesh } from '../../ts/mesh/create.js';
import { elementType } from '../../ts/mesh/elements/index.js';
import { select } from '../../ts/mesh/select.js';
import { boundaryOf, connectedComponents } from '../../ts/mesh/topology.js';
import { areaOf, boxOf, CELL_NAMES, volumeOf } from './support.js';

// prettier-ignore
const nodes = [[0, 0], [1, 0], [1, 1], [0, 1], [2, 0], [2, 1]];

describe('buildMesh', () => {
  const untidy = {
    key: 'part.msh',
    stride: 3,
    coordinates: Float64Array.from([[9, 9, 9], ...nodes.map((node) => [...node, 0])].flat()),
    nodeNumbers: [5, 10, 20, 30, 40, 50, 60],
    blocks: [
      { type: 'bar2', nodes: [6, 5, 2, 3], numbers: [1, 2] },
      { type: 'tri3', nodes: [2, 5, 6], numbers: [71] },
      { type: 'quad4', nodes: [1, 4, 3, 2, 2, 3, 4, 1], numbers: [81, 82] },
      { type: 'tri3', nodes: [2, 6, 3], numbers: [72] },
    ],
    sets: new Map([
      ['right', { cells: [0] }],
      ['seam', { cells: [1] }],
      ['square', { cells: [4] }],
      ['corner', { nodes: [0, 1] }],
    ]),
  };

  it('tidies a source and keeps its numbers', () => {
    const mesh = buildMesh(untidy, 'plane-stress');
    expect(mesh.blocks.map(({ type, first, count }) => [type, first, count])).toEqual([
      ['tri3', 0, 2],
      ['quad4', 2, 1],
    ]);
    expect([...mesh.nodeNumbers]).toEqual([10, 20, 30, 40, 50, 60]);
    expect([...mesh.elementNumbers]).toEqual([71, 72, 81]);
    expect(volumeOf(mesh)).toBeCloseTo(2, 12);
    expect(boundaryOf(mesh).count).toBe(6);
  });

  it('makes sets of lower cells, of repeats and of nodes', () => {
    const mesh = buildMesh(untidy, 'plane-stress');
    expect(areaOf(mesh, select(mesh, 'right', 'on').faces)).toBeCloseTo(1, 12);
    expect([...select(mesh, 'seam', 'on').nodes]).toEqual([1, 2]);
    expect(select(mesh, 'seam', 'on').faces).toHaveLength(0);
    expect([...select(mesh, 'square', 'on').elements]).toEqual([2]);
    expect(select(mesh, 'square', 'on').faces).toHaveLength(3);
    expect([...select(mesh, 'corner', 'on').nodes]).toEqual([0]);
  });

  it.each(CELL_NAMES)('repairs a mirrored mesh of %s', (element) => {
    const { dimension, coordinates, blocks } = boxOf(element);
    const mirrored = coordinates.map((value, entry) => (entry % dimension === 0 ? -value : value));
    const source = { key: 'mesh', stride: dimension, coordinates: mirrored, blocks, sets: new Map() };
    const mesh = buildMesh(source, ['1d', 'plane-strain', '3d'][dimension - 1]);
    const { mirror } = elementType(element);
    expect(volumeOf(mesh)).toBeCloseTo([2, 6, 30][dimension - 1], 10);
    expect([...mesh.blocks[0].nodes.subarray(0, mirror.length)]).toEqual(mirror.map((node) => blocks[0].nodes[node]));
  });

  it('takes bars as a truss, and finds its pieces', () => {
    const mesh = createMesh(
      {
        nodes,
        elements: {
          bar2: [
            [1, 0],
            [4, 5],
            [3, 2],
            [2, 0],
          ],
        },
      },
      'plane-stress',
    );
    expect(volumeOf(mesh)).toBeCloseTo(3 + Math.SQRT2, 12);
    expect(connectedComponents(mesh)).toEqual({ count: 2, ofNode: Int32Array.of(0, 0, 0, 0, 1, 1) });
  });

  it('gives a collapsed quadrangle three faces', () => {
    expect(boundaryOf(createMesh({ nodes, elements: { quad4: [[0, 1, 2, 2]] } }, 'plane-strain')).count).toBe(3);
  });

  const square = { quad4: [[0, 1, 2, 3]] };
  // prettier-ignore
  it.each([
    [{ elements: { tri3: [[0, 1, 2], [0, 1, 4]] } }, 'plane-strain', /^mesh: element 1 \(tri3.*no area/],
    [{ elements: { quad4: [[0, 1, 3, 2]] } }, 'plane-strain', /^mesh: element 0 .*tangled/],
    [{ elements: { tri3: [[0, 1, 2 ** 32]] } }, 'plane-strain', /element 0 .*node 4294967296.*0 to 5/],
    [{ elements: { quad4: [[0, 1, 2]] } }, 'plane-strain', /^mesh\.elements\.quad4\.0: expected the 4 nodes/],
    [{ elements: {} }, 'plane-strain', /no elements/],
    [{ sets: { top: { elements: [3] } } }, 'plane-strain', /set "top" names element 3/],
    [{}, '3d', /^space: 3d does not suit the quad4/],
    [{ nodes: nodes.map(([x, y]) => [x, y, x]) }, 'plane-strain', /^space: .*xy plane/],
    [{ nodes: nodes.map(([x, y]) => [x - 0.5, y]) }, 'axisymmetric', /node 0 has x = -0.5.*radius/],
    [{ nodes: [...nodes, [1]] }, 'plane-strain', /^mesh\.nodes\.6: /],
  ])('refuses %j in %s', (change, space, message) => {
    expect(() => createMesh({ nodes, elements: square, ...change }, space)).toThrow(message);
  });
});
