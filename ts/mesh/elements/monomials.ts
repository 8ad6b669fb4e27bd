import type { Monomials, ParentPoint } from './type.js';

export function constant(dimension: number): Monomials {
  return [Array.from({ length: dimension }, () => 0)];
}

export function linear(dimension: number): Monomials {
  const [zeros] = constant(dimension);
  return [zeros, ...zeros.map((_, axis) => zeros.with(axis, 1))];
}

/** The value of each monomial at a parent point. */
export function monomialsAt(monomials: Monomials, xi: ParentPoint): number[] {
  return monomials.map((exponents) => exponents.reduce((product, power, axis) => product * xi[axis] ** power, 1));
}
