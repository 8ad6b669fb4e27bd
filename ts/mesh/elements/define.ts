import { solveDense } from '../dense.js';
import type { Domain } from './domains.js';
import { shapeFunctions, type Family } from './families.js';
import { monomialsAt } from './monomials.js';
import type { FittedRule } from './rules.js';
import type { ElementName, ElementType, Face, Monomials, ParentPoint, Rule } from './type.js';

/** What tells one element type from another; the rest of an ElementType follows from it. */
export interface ElementDefinition {
  name: ElementName;
  vtkCode: number;
  domain: Domain;
  order: 1 | 2;
  family: Family;
  rule: FittedRule;
  loadRule: Rule;
  pressureModes: Monomials;
}

/** By order, then by number of corners. */
const FACE_TYPES: ElementName[][] = [
  ['point', 'bar2', 'tri3', 'quad4'],
  ['point', 'bar3', 'tri6', 'quad8'],
];

function mean(points: readonly ParentPoint[]): number[] {
  return points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

function indexOf(nodes: readonly ParentPoint[], point: ParentPoint): number {
  return nodes.findIndex((node) => node.every((value, axis) => value === point[axis]));
}

function faceOf(corners: readonly number[], nodes: readonly ParentPoint[], order: number): Face {
  const edgeStarts = order === 1 ? [] : corners.length > 2 ? corners : corners.slice(0, -1);
  const midsides = edgeStarts.map((corner, index) =>
    indexOf(nodes, mean([nodes[corner], nodes[corners[(index + 1) % corners.length]]])),
  );
  return { type: FACE_TYPES[order - 1][corners.length - 1], nodes: [...corners, ...midsides] };
}

function reflect(point: ParentPoint): number[] {
  return point.length < 2 ? point.map((value) => -value) : [point[1], point[0], ...point.slice(2)];
}

/** Each row holds the weights of the points that reproduce every polynomial of the rule's space at one node. */
function extrapolationOf({ points, fit }: FittedRule, nodes: readonly ParentPoint[]): number[][] {
  const atPoints = fit.map((monomial) => points.map((point) => monomialsAt([monomial], point)[0]));
  return nodes.map((node) => solveDense(atPoints, monomialsAt(fit, node)));
}

export function defineElement({ domain, family, ...given }: ElementDefinition): ElementType {
  const { corners, clamp } = domain;
  const midsides = given.order === 2 ? domain.edges : [];
  const nodes = [...corners, ...midsides.map((edge) => mean(edge.map((corner) => corners[corner])))];
  let extrapolation: number[][] | undefined;
  return {
    ...given,
    ...shapeFunctions(family, nodes),
    dimension: corners[0].length,
    nodeCount: nodes.length,
    cornerCount: corners.length,
    nodes,
    midsides,
    center: mean(corners),
    faces: domain.faces.map((face) => faceOf(face, nodes, given.order)),
    mirror: nodes.map((node) => indexOf(nodes, reflect(node))),
    clamp,
    contains: (xi, tolerance = 1e-9) => clamp(xi).every((value, axis) => Math.abs(value - xi[axis]) <= tolerance),
    get extrapolation() {
      return (extrapolation ??= extrapolationOf(given.rule, nodes));
    },
  };
}
