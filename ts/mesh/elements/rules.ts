import { constant, linear } from './monomials.js';
import type { Monomials, Rule } from './type.js';

/** A rule with a polynomial space that its points determine, through which values are extrapolated. */
export interface FittedRule extends Rule {
  readonly fit: Monomials;
}

/** Gauss-Legendre points and weights on [-1, 1]. */
function gaussLine(count: 1 | 2 | 3 | 4): [points: number[], weights: number[]] {
  if (count === 1) return [[0], [2]];
  if (count === 2) return [[-1, 1].map((side) => side / Math.sqrt(3)), [1, 1]];
  if (count === 3) return [[-1, 0, 1].map((side) => side * Math.sqrt(0.6)), [5 / 9, 8 / 9, 5 / 9]];
  const [near, far] = [-1, 1].map((side) => Math.sqrt((3 + side * 2 * Math.sqrt(1.2)) / 7));
  const [heavy, light] = [1, -1].map((side) => (18 + side * Math.sqrt(30)) / 36);
  return [
    [-far, -near, near, far],
    [light, heavy, heavy, light],
  ];
}

function pairs<T>(fast: readonly (readonly T[])[], slow: readonly (readonly T[])[]): T[][] {
  return slow.flatMap((second) => fast.map((first) => [...first, ...second]));
}

/** The rule on the product of two domains; the points of the first vary fastest. */
export function product(first: Rule, second: Rule): Rule {
  return {
    points: pairs(first.points, second.points),
    weights: second.weights.flatMap((outer) => first.weights.map((inner) => inner * outer)),
  };
}

export function fittedProduct(first: FittedRule, second: FittedRule): FittedRule {
  return { ...product(first, second), fit: pairs(first.fit, second.fit) };
}

/** `count` Gauss points along each axis of [-1, 1]^dimension: exact to degree 2·count − 1 in each coordinate. */
export function gauss(dimension: number, count: 1 | 2 | 3 | 4): FittedRule {
  if (dimension === 0) return { points: [[]], weights: [1], fit: [[]] };
  const [points, weights] = gaussLine(count);
  const line = { points: points.map((point) => [point]), weights, fit: points.map((_, power) => [power]) };
  return fittedProduct(gauss(dimension - 1, count), line);
}

const simplexMeasure = (dimension: number): number => (dimension === 2 ? 1 / 2 : 1 / 6);

/** One point towards each corner of a simplex: all its barycentric coordinates but that corner's are `share`. */
function orbit(dimension: number, share: number, weight: number): Rule {
  const points = linear(dimension).map((corner) => corner.map((at) => (at === 1 ? 1 - dimension * share : share)));
  return { points, weights: points.map(() => weight) };
}

function join(...rules: Rule[]): Rule {
  return { points: rules.flatMap((rule) => rule.points), weights: rules.flatMap((rule) => rule.weights) };
}

/** The centroid of a triangle or a tetrahedron: exact to degree 1. */
export function simplexCentroid(dimension: 2 | 3): FittedRule {
  const fit = constant(dimension);
  return { points: [fit[0].map(() => 1 / (dimension + 1))], weights: [simplexMeasure(dimension)], fit };
}

/** Three points in a triangle, or four in a tetrahedron: exact to degree 2. */
export function simplexDegree2(dimension: 2 | 3): FittedRule {
  const share = dimension === 2 ? 1 / 6 : (5 - Math.sqrt(5)) / 20;
  return { ...orbit(dimension, share, simplexMeasure(dimension) / (dimension + 1)), fit: linear(dimension) };
}

/** Radon's seven points in a triangle: exact to degree 5. */
export function triangleDegree5(): Rule {
  const root = Math.sqrt(15);
  return join(
    { points: simplexCentroid(2).points, weights: [9 / 80] },
    orbit(2, (6 - root) / 21, (155 - root) / 2400),
    orbit(2, (6 + root) / 21, (155 + root) / 2400),
  );
}

/** Stroud's fifteen points in a tetrahedron: exact to degree 5, with positive weights. */
export function tetrahedronDegree5(): Rule {
  const root = Math.sqrt(15);
  const [near, far] = [(5 - root) / 20, (5 + root) / 20];
  const towardsEdges = [0, 1, 2].flatMap((axis) => [
    [near, near, near].with(axis, far),
    [far, far, far].with(axis, near),
  ]);
  return join(
    { points: simplexCentroid(3).points, weights: [8 / 405] },
    orbit(3, (7 - root) / 34, (2665 + 14 * root) / 226800),
    orbit(3, (7 + root) / 34, (2665 - 14 * root) / 226800),
    { points: towardsEdges, weights: towardsEdges.map(() => 5 / 567) },
  );
}
