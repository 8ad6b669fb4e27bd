import { extentOf } from '../../mesh/geometry.js';
import { faceOf } from '../../mesh/topology.js';
import type { Structure } from '../../fem/structure.js';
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
  return Math.max(0, ...structure.tools.map((tool) => tool.travel(start, end) / faceSize(structure, tool)));
}
