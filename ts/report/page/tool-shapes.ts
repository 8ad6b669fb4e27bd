import {
  BoxGeometry,
  BufferGeometry,
  CircleGeometry,
  CylinderGeometry,
  ExtrudeGeometry,
  Float32BufferAttribute,
  PlaneGeometry,
  Quaternion,
  Shape,
  ShapeGeometry,
  SphereGeometry,
  Vector2,
  Vector3,
  type Box3,
} from 'three';
import { unpack } from '../packing.js';
import type { Scene, SceneTool } from '../scene.js';

const UP = new Vector3(0, 1, 0);

const vectorOf = ([x, y = 0, z = 0]: number[]): Vector3 => new Vector3(x, y, z);

/** Turns a geometry's y axis along a direction, and moves its origin to a point. */
function stand(geometry: BufferGeometry, direction: Vector3, { x, y, z }: Vector3): BufferGeometry {
  const flipped = direction.y < -0.999999;
  const turn = flipped ? new Quaternion(0, 0, 1, 0) : new Quaternion().setFromUnitVectors(UP, direction);
  return geometry.applyQuaternion(turn).translate(x, y, z);
}

/** A tool where it starts. What is endless is cut to a little more than `reach`, the room that the body takes. */
export function shapeOf({ numbers, coordinates }: Scene, tool: SceneTool, reach: Box3): BufferGeometry {
  const { shape, outline, surface } = tool;
  const solid = coordinates.length === 3;
  const [middle, size] = [reach.getCenter(new Vector3()), reach.getSize(new Vector3())];
  const widthAlong = ({ x, y, z }: Vector3): number => 1.2 * size.dot(new Vector3(...[x, y, z].map(Math.abs)));
  if (surface) {
    const axes = surface.vertices.map((packed) => unpack(numbers, packed));
    const corners = [...unpack(numbers, surface.triangles)].flatMap((vertex) => axes.map((values) => values[vertex]));
    return new BufferGeometry().setAttribute('position', new Float32BufferAttribute(corners, 3));
  }
  if (outline) {
    const polygon = new Shape(outline.map(([x, y]) => new Vector2(x, y)));
    if (!solid) return new ShapeGeometry(polygon);
    const depth = 1.2 * size.z;
    return new ExtrudeGeometry(polygon, { depth, bevelEnabled: false }).translate(0, 0, middle.z - depth / 2);
  }
  if (shape && 'circle' in shape) {
    return stand(new CircleGeometry(shape.circle.radius, 256), UP, vectorOf(shape.circle.center));
  }
  if (shape && 'sphere' in shape) {
    return stand(new SphereGeometry(shape.sphere.radius, 96, 48), UP, vectorOf(shape.sphere.center));
  }
  if (shape && 'cylinder' in shape) {
    const { radius } = shape.cylinder;
    const [axis, center] = [vectorOf(shape.cylinder.axis).normalize(), vectorOf(shape.cylinder.center)];
    center.addScaledVector(axis, middle.sub(center).dot(axis));
    return stand(new CylinderGeometry(radius, radius, widthAlong(axis), 96), axis, center);
  }
  if (shape && 'plane' in shape) {
    const normal = vectorOf(shape.plane.normal).normalize();
    const thickness = 0.07 * size.length();
    const height = middle.clone().sub(vectorOf(shape.plane.point)).dot(normal);
    const width = 1.2 * size.clone().projectOnPlane(normal).length() || thickness;
    const slab = solid ? new BoxGeometry(width, thickness, width) : new PlaneGeometry(width, thickness);
    return stand(slab, normal, middle.addScaledVector(normal, -height - thickness / 2));
  }
  return new BufferGeometry().setAttribute('position', new Float32BufferAttribute([], 3));
}
