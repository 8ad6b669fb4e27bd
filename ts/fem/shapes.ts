import { ShapeKind, type Abi, type ShapeHandle } from '../kernel/abi.generated.js';
import { inSpace, unit } from '../mesh/dense.js';
import { InputError } from '../model/errors.js';
import type { Shape } from '../model/types.js';

/** A tool's surface where it starts. */
export interface ToolShape {
  kind: ShapeKind;
  /** As the kernels take them. */
  parameters: Float64Array;
  /** The point that stands for the tool's position. */
  origin: number[];
  /** The directions along which it can push without friction, if not all. */
  pushes?: number[][];
}

function across(axis: number[]): number[][] {
  return [0, 1, 2].map((row) => axis.map((component, column) => Number(row === column) - axis[row] * component));
}

export function describeShape(shape: Shape, key: string): ToolShape {
  if ('plane' in shape) {
    const [origin, normal] = [inSpace(shape.plane.point), unit(inSpace(shape.plane.normal))];
    return { kind: ShapeKind.plane, parameters: Float64Array.of(...origin, ...normal), origin, pushes: [normal] };
  }
  if ('profile' in shape || 'file' in shape) throw new InputError(key, 'this shape is not built yet.');
  const { center, radius } = 'circle' in shape ? shape.circle : 'sphere' in shape ? shape.sphere : shape.cylinder;
  const axis = 'cylinder' in shape ? unit(shape.cylinder.axis) : [0, 0, 0];
  const origin = inSpace(center);
  return {
    kind: ShapeKind.round,
    parameters: Float64Array.of(...origin, ...axis, radius),
    origin,
    pushes: across(axis),
  };
}

export function createShape(abi: Abi, { kind, parameters }: ToolShape): ShapeHandle {
  return abi.shapeCreate(kind, parameters);
}
