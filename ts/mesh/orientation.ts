import { InputError } from '../model/errors.js';
import { showPoint } from '../model/wording.js';
import { elementType, type ElementType } from './elements/index.js';
import { positionAt } from './geometry.js';
import { cellOf, elementNumber, type Mesh } from './mesh.js';

/** A Jacobian this far below that of a cube of the element's size is zero but for rounding. */
const FLAT = 1e-12;

type Verdict = 'sound' | 'mirrored' | 'flat' | 'tangled';

/**
 * Judges the elements of one type by the sign of the Jacobian at their integration points. Corners are not tested, since
 * it vanishes there in the collapsed quadrangles and hexahedra that meshers make on purpose.
 */
function inspector({ dimension, coordinates }: Mesh, type: ElementType): (nodes: Int32Array, start: number) => Verdict {
  const { nodeCount, rule } = type;
  const pointCount = rule.points.length;
  // Everything is padded to three dimensions, so that one unrolled loop serves all types.
  const gradients = new Float64Array(pointCount * nodeCount * 3);
  for (const [point, xi] of rule.points.entries()) {
    for (const [entry, value] of type.gradients(xi).entries()) {
      gradients[(point * nodeCount + Math.floor(entry / type.dimension)) * 3 + (entry % type.dimension)] = value;
    }
  }
  const local = new Float64Array(nodeCount * 3);
  const isTruss = type.dimension < dimension;

  return (nodes, start) => {
    let size = 0;
    for (let node = 1; node < nodeCount; node++) {
      for (let axis = 0; axis < dimension; axis++) {
        const offset =
          coordinates[nodes[start + node] * dimension + axis] - coordinates[nodes[start] * dimension + axis];
        local[node * 3 + axis] = offset;
        size = Math.max(size, Math.abs(offset));
      }
    }
    if (isTruss) return size > 0 ? 'sound' : 'flat';
    const zero = FLAT * size * (dimension > 1 ? size : 1) * (dimension > 2 ? size : 1);
    let positive = 0;
    let negative = 0;
    for (let point = 0; point < pointCount; point++) {
      // prettier-ignore
      let xr = 0, xs = 0, xt = 0, yr = 0, ys = dimension < 2 ? 1 : 0, yt = 0, zr = 0, zs = 0, zt = dimension < 3 ? 1 : 0;
      for (let entry = 3, at = point * nodeCount * 3 + 3; entry < local.length; entry += 3, at += 3) {
        // prettier-ignore
        const x = local[entry], y = local[entry + 1], z = local[entry + 2];
        // prettier-ignore
        const r = gradients[at], s = gradients[at + 1], t = gradients[at + 2];
        xr += x * r;
        xs += x * s;
        xt += x * t;
        yr += y * r;
        ys += y * s;
        yt += y * t;
        zr += z * r;
        zs += z * s;
        zt += z * t;
      }
      const determinant = xr * (ys * zt - yt * zs) - xs * (yr * zt - yt * zr) + xt * (yr * zs - ys * zr);
      if (determinant > zero) positive++;
      else if (determinant < -zero) negative++;
    }
    if (positive === pointCount) return 'sound';
    return negative === pointCount ? 'mirrored' : positive + negative === 0 ? 'flat' : 'tangled';
  };
}

function faultOf(mesh: Mesh, element: number, verdict: Verdict, key: string): InputError {
  const cell = cellOf(mesh, element);
  const { name, center, dimension } = cell.type;
  const subject = `element ${elementNumber(mesh, element)} (${name}, near ${showPoint(positionAt(mesh, cell, center))})`;
  const problem =
    verdict === 'flat'
      ? `has no ${['length', 'area', 'volume'][dimension - 1]}. Move its nodes apart, or remove it`
      : 'is tangled: part of it is inside out. Check the order of its nodes, or mesh that region more finely';
  return new InputError(key, `${subject} ${problem}.`);
}

/** Turns mirrored elements the right way out, in place, and refuses flat and tangled ones. */
export function orientElements(mesh: Mesh, key: string): void {
  for (const { type: name, first, count, nodes } of mesh.blocks) {
    const type = elementType(name);
    const inspect = inspector(mesh, type);
    for (let index = 0; index < count; index++) {
      const start = index * type.nodeCount;
      const verdict = inspect(nodes, start);
      if (verdict === 'sound') continue;
      if (verdict !== 'mirrored') throw faultOf(mesh, first + index, verdict, key);
      const mirrored = type.mirror.map((node) => nodes[start + node]);
      nodes.set(mirrored, start);
    }
  }
}
