import { difference } from '../../mesh/dense.js';
import { extentOf } from '../../mesh/geometry.js';
import { faceOf } from '../../mesh/topology.js';
import type { Structure } from '../../fem/structure.js';
import { place } from '../../fem/tool-motion.js';
import type { Tool } from '../../fem/tools.js';

const faceSizes = new WeakMap<Tool, number>();

/** The side of a typical one of the smaller faces that a tool may touch. */
function faceSize({ foundation: { mesh } }: Structure, tool: Tool): number {
  const sizes = (): Float64Array =>
    Float64Array.from(tool.points.faces, (face) => extentOf(mesh, faceOf(mesh, face).nodes).diagonal).sort();
  const size =
    faceSizes.get(tool) ?? (sizes()[tool.points.faces.length >> 2] / Math.sqrt(mesh.dimension - 1) || Infinity);
  faceSizes.set(tool, size);
  return size;
}

/** How far the tools move between two instants, in sizes of the faces under them. */
export function toolReach(structure: Structure, start: number, end: number): number {
  const reaches = structure.tools.map((tool) => {
    const [from, to] = [start, end].map((time) => place(tool.placement(time), tool.shape.origin));
    return Math.hypot(...difference(to, from)) / faceSize(structure, tool);
  });
  return Math.max(0, ...reaches);
}
