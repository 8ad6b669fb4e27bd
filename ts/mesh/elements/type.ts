import type { CellName } from '../../model/types.js';

/** The types of the body, and the two that occur only as faces. */
export type ElementName = CellName | 'point' | 'bar3';

/** Coordinates in the parent domain: [-1, 1] along the axes of bars, quadrangles and hexahedra; [0, 1] in a simplex. */
export type ParentPoint = readonly number[];

/** A polynomial space, as the exponents of the parent coordinates in each of its monomials. */
export type Monomials = readonly (readonly number[])[];

export interface Rule {
  readonly points: readonly ParentPoint[];
  /** They add up to the measure of the parent domain. */
  readonly weights: readonly number[];
}

export interface ShapeFunctions {
  /** One value per node. */
  readonly values: (xi: ParentPoint) => number[];
  /** The derivative of function `node` along parent axis `axis` is at `node * dimension + axis`. */
  readonly gradients: (xi: ParentPoint) => number[];
}

export interface Face {
  readonly type: ElementName;
  /**
   * Local nodes, in the face type's own order. In 3D they run anticlockwise seen from outside; in 2D the element is
   * on their left. Of a bar's two ends, the first faces backwards.
   */
  readonly nodes: readonly number[];
}

export interface ElementType extends ShapeFunctions {
  readonly name: ElementName;
  readonly dimension: number;
  readonly order: 1 | 2;
  readonly nodeCount: number;
  /** The corners are the first nodes. */
  readonly cornerCount: number;
  readonly nodes: readonly ParentPoint[];
  /** For each node after the corners, the two corners that it lies between. */
  readonly midsides: readonly (readonly [number, number])[];
  readonly center: ParentPoint;
  readonly vtkCode: number;
  /** The rule for stiffness and internal forces. */
  readonly rule: Rule;
  /** A richer rule, for loads that vary over a cell or a face. */
  readonly loadRule: Rule;
  /** Takes values at the points of `rule` to the nodes: `extrapolation[node][point]`. */
  readonly extrapolation: readonly (readonly number[])[];
  readonly faces: readonly Face[];
  /** Listing an element's nodes in this order turns it inside out. */
  readonly mirror: readonly number[];
  /** The space on which volume change is projected against locking; empty if it is not. See `monomialsAt`. */
  readonly pressureModes: Monomials;
  /** The point itself if it is in the parent domain, or else one near it on the boundary. */
  readonly clamp: (xi: ParentPoint) => number[];
  readonly contains: (xi: ParentPoint, tolerance?: number) => boolean;
}
