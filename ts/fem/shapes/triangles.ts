// A triangulated tool made smooth: where its edges are creases, and the normal at each corner of each facet.
import { cross, difference, dot, unit } from '../../mesh/dense.js';
import { Partition } from '../../mesh/partition.js';
import type { TriangleSurface } from '../../mesh/surface.js';
import type { SymmetryPlane } from './symmetry.js';

const Edge = { smooth: 0, crease: 1, rim: 2 } as const;

/** Facets whose normals differ by less than this angle, in radians, are one flat face. */
const FLAT = 2e-4;
/** A flat face so many times larger than its neighbours is a real plane, and not a chord: they are tangent to it. */
const DOMINANT = 5;

interface Facet {
  vertices: number[];
  points: number[][];
  normal: number[];
  area: number;
}

/** Corner `3 * facet + i` and the edge that starts there share one index. */
const facetOf = (corner: number): number => Math.floor(corner / 3);
const nextCorner = (corner: number): number => corner - (corner % 3) + ((corner + 1) % 3);

function facetsOf({ vertices, triangles }: TriangleSurface): Facet[] {
  return Array.from({ length: triangles.length / 3 }, (_, index) => {
    const own = [...triangles.subarray(3 * index, 3 * index + 3)];
    const points = own.map((vertex) => [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]]);
    const normal = cross(difference(points[1], points[0]), difference(points[2], points[0]));
    return { vertices: own, points, normal: unit(normal), area: Math.hypot(...normal) / 2 };
  });
}

/** For each edge, the one that runs the other way in the neighbouring facet; -1 on the rim. */
function twinsOf(facets: Facet[], vertexCount: number): Int32Array {
  const vertices = facets.flatMap((facet) => facet.vertices);
  const edges = new Map(
    vertices.map((vertex, corner) => [vertex * vertexCount + vertices[nextCorner(corner)], corner]),
  );
  return Int32Array.from(
    vertices,
    (vertex, corner) => edges.get(vertices[nextCorner(corner)] * vertexCount + vertex) ?? -1,
  );
}

function classifyEdges(
  facets: Facet[],
  twins: Int32Array,
  featureAngle: number,
): { edges: number[]; faceAreas: number[] } {
  const bends = Float64Array.from(twins, (twin, edge) =>
    twin < 0 ? Infinity : Math.acos(Math.min(1, dot(facets[facetOf(edge)].normal, facets[facetOf(twin)].normal))),
  );
  const faces = new Partition(facets.length);
  bends.forEach((bend, edge) => bend < FLAT && faces.join(facetOf(edge), facetOf(twins[edge])));
  const faceOf = (edge: number): number => faces.leaderOf(facetOf(edge));
  const areas = new Float64Array(facets.length);
  facets.forEach(({ area }, facet) => (areas[faces.leaderOf(facet)] += area));

  // A face of a curved surface bends into several others. A lone bend between two faces is meant, however slight.
  const bentInto = new Int32Array(facets.length).fill(-1);
  const curved = new Uint8Array(facets.length);
  bends.forEach((bend, edge) => {
    if (bend < FLAT || bend >= featureAngle) return;
    const [face, other] = [faceOf(edge), faceOf(twins[edge])];
    if (bentInto[face] >= 0 && bentInto[face] !== other) curved[face] = 1;
    bentInto[face] = other;
  });
  const edges = Array.from(bends, (bend, edge) => {
    if (twins[edge] < 0) return Edge.rim;
    return bend < FLAT || (bend < featureAngle && (curved[faceOf(edge)] || curved[faceOf(twins[edge])]))
      ? Edge.smooth
      : Edge.crease;
  });
  return { edges, faceAreas: facets.map((_, facet) => areas[faces.leaderOf(facet)]) };
}

/** The mean normal of the facets around each corner, as far as smooth edges join them, weighted by their angles. */
function cornerNormals(
  facets: Facet[],
  twins: Int32Array,
  edges: number[],
  faceAreas: number[],
  planes: SymmetryPlane[],
): number[][] {
  const fans = new Partition(twins.length);
  edges.forEach((kind, edge) => kind === Edge.smooth && fans.join(edge, nextCorner(twins[edge])));
  const smallest = new Float64Array(twins.length).fill(Infinity);
  edges.forEach(
    (_, corner) =>
      (smallest[fans.leaderOf(corner)] = Math.min(smallest[fans.leaderOf(corner)], faceAreas[facetOf(corner)])),
  );

  const sums = edges.map(() => [0, 0, 0]);
  edges.forEach((_, corner) => {
    const { points, normal } = facets[facetOf(corner)];
    const [first, second] = [1, 2].map((steps) => unit(difference(points[(corner + steps) % 3], points[corner % 3])));
    const fan = fans.leaderOf(corner);
    const dominance = Math.max(1, faceAreas[facetOf(corner)] / smallest[fan] / DOMINANT) ** 4;
    const weight = Math.acos(Math.max(-1, Math.min(1, dot(first, second)))) * dominance;
    normal.forEach((component, axis) => (sums[fan][axis] += weight * component));
  });
  return edges.map((_, corner) => {
    const normal = unit(sums[fans.leaderOf(corner)]);
    const point = facets[facetOf(corner)].points[corner % 3];
    // On a plane of symmetry the mirror image joins in.
    for (const { axis, holds } of planes) if (holds(point[axis]) && Math.abs(normal[axis]) < 0.25) normal[axis] = 0;
    return unit(normal);
  });
}

/** The facets as the kernels take them, and the tool's thickness: that of a ball with its ratio of volume to area. */
export function describeTriangles(
  surface: TriangleSurface,
  featureAngle: number,
  planes: SymmetryPlane[],
): { parameters: Float64Array; thickness: number } {
  const whole = facetsOf(surface);
  const vertexCount = surface.vertices.length / 3;
  const isCut = ({ points, normal }: Facet): boolean =>
    planes.some(({ axis, side, holds }) => normal[axis] * side < 0 && points.every((point) => holds(point[axis])));
  const facets = whole.every(isCut) ? whole : whole.filter((facet) => !isCut(facet));
  const twins = twinsOf(facets, vertexCount);
  const { edges, faceAreas } = classifyEdges(facets, twins, (featureAngle * Math.PI) / 180);
  const normals = cornerNormals(facets, twins, edges, faceAreas, planes);

  const parameters = new Float64Array(21 * facets.length);
  facets.forEach(({ points }, facet) =>
    parameters.set(
      [points, normals.slice(3 * facet, 3 * facet + 3), edges.slice(3 * facet, 3 * facet + 3)].flat(2),
      21 * facet,
    ),
  );
  const closed = !(facets.length === whole.length ? twins : twinsOf(whole, vertexCount)).includes(-1);
  const volumeTimesThree = whole.reduce((sum, { points, normal, area }) => sum + area * dot(points[0], normal), 0);
  return {
    parameters,
    thickness: closed ? volumeTimesThree / facets.reduce((sum, { area }) => sum + area, 0) : Infinity,
  };
}
