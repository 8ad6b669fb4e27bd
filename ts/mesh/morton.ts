import { elementCenters, extentOf } from './geometry.js';
import type { Mesh } from './mesh.js';

const CODE_BITS = 30;
const DIGIT_BITS = 10;

function mortonCodes(mesh: Mesh, elements: Int32Array): Int32Array {
  const { dimension } = mesh;
  const centers = elementCenters(mesh);
  const { lowest, highest } = extentOf({ dimension, coordinates: centers }, elements);
  const bits = CODE_BITS / dimension;
  // One scale for all axes keeps the runs of the curve compact in space, in a thin sheet too.
  const scale = (2 ** bits - 1) / (Math.max(...highest.map((value, axis) => value - lowest[axis])) || 1);
  return elements.map((element) => {
    let code = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const level = Math.floor((centers[element * dimension + axis] - lowest[axis]) * scale);
      for (let bit = 0; bit < bits; bit++) code |= ((level >> bit) & 1) << (bit * dimension + axis);
    }
    return code;
  });
}

/** The same elements along a Z-order curve, so that those close in the list share nodes. Ties keep their order. */
export function mortonOrder(mesh: Mesh, elements: ArrayLike<number>): Int32Array {
  const given = new Int32Array(elements);
  const codes = mortonCodes(mesh, given);
  const digitMask = (1 << DIGIT_BITS) - 1;
  let order = given.map((_, index) => index);
  // A radix sort, lowest digit first.
  for (let shift = 0; shift < CODE_BITS; shift += DIGIT_BITS) {
    const starts = new Int32Array(digitMask + 2);
    for (const code of codes) starts[((code >> shift) & digitMask) + 1]++;
    for (let digit = 0; digit <= digitMask; digit++) starts[digit + 1] += starts[digit];
    const sorted = new Int32Array(order.length);
    for (const index of order) sorted[starts[(codes[index] >> shift) & digitMask]++] = index;
    order = sorted;
  }
  return order.map((index) => given[index]);
}
