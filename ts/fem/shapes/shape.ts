import { ShapeKind } from '../../kernel/abi.generated.js';
import { inSpace, unit } from '../../mesh/dense.js';
import { extentOf } from '../../mesh/geometry.js';
import { InputError } from '../../model/errors.js';
import type { Definition } from '../definition.js';
import { describeProfile } from './profile.js';
import type { SymmetryPlane } from './symmetry.js';
import { describeTriangles } from './triangles.js';

/** A tool's surface where it starts. */
export interface ToolShape {
  kind: ShapeKind;
  /** As the kernels take them. */
  parameters: Float64Array;
  /** The point that stands for the tool's position. */
  origin: number[];
  /** How deep a node can get before it is nearer to the tool's far side. */
  thickness: number;
  /** Of a profile, for drawing. */
  outline?: number[][];
  /** The directions along which it can push without friction, if not all. */
  pushes?: number[][];
}

function across(axis: number[]): number[][] {
  return [0, 1, 2].map((row) => axis.map((component, column) => Number(row === column) - axis[row] * component));
}

function middleOf(coordinates: Float64Array, dimension: 2 | 3): number[] {
  const { lowest, highest } = extentOf({ dimension, coordinates });
  return inSpace(lowest.map((low, axis) => (low + highest[axis]) / 2));
}

export function describeShape({ model, surfaces }: Definition, name: string, planes: SymmetryPlane[]): ToolShape {
  const { shape } = model.tools[name];
  const key = `tools.${name}.shape`;
  if ('plane' in shape) {
    const [origin, normal] = [inSpace(shape.plane.point), unit(inSpace(shape.plane.normal))];
    return {
      kind: ShapeKind.plane,
      parameters: Float64Array.of(...origin, ...normal),
      origin,
      thickness: Infinity,
      pushes: [normal],
    };
  }
  if ('profile' in shape) {
    const { points, fillet } = shape.profile;
    const { parameters, thickness, outline } = describeProfile(points, fillet, planes, `${key}.profile`);
    const origin = middleOf(Float64Array.from(points.flat()), 2);
    return {
      kind: ShapeKind.profile,
      parameters: Float64Array.from(parameters),
      origin,
      thickness,
      outline,
      pushes: across([0, 0, 1]),
    };
  }
  if ('file' in shape) {
    const surface = surfaces.get(name);
    if (!surface) throw new InputError(`${key}.file`, 'the file has not been read.');
    return {
      kind: ShapeKind.triangles,
      origin: middleOf(surface.vertices, 3),
      ...describeTriangles(surface, shape.featureAngle, planes),
    };
  }
  const { center, radius } = 'circle' in shape ? shape.circle : 'sphere' in shape ? shape.sphere : shape.cylinder;
  const axis = 'cylinder' in shape ? unit(shape.cylinder.axis) : [0, 0, 0];
  const origin = inSpace(center);
  return {
    kind: ShapeKind.round,
    parameters: Float64Array.of(...origin, ...axis, radius),
    origin,
    thickness: radius,
    pushes: across(axis),
  };
}
