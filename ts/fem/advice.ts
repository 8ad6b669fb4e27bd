// Warnings about models that will solve, but perhaps not mean what their author thinks.
import { ContactRow } from '../kernel/abi.generated.js';
import { distinct } from '../mesh/indices.js';
import { elementNumber, nodeNumber } from '../mesh/mesh.js';
import { boundaryOf } from '../mesh/topology.js';
import { worstElement } from './folding.js';
import { keepsVolume } from './laws.js';
import { SLENDER } from './skin.js';
import type { Structure } from './structure.js';
import type { Tool } from './tools.js';

const round = (value: number): number => Number(value.toPrecision(2));

export function adviseOnElements(structure: Structure): void {
  const { blocks, foundation, skin } = structure;
  const planeStress = foundation.model.space === 'plane-stress';
  for (const { type, material, materialName } of blocks) {
    if (planeStress || !keepsVolume(material) || (type.name !== 'tri3' && type.name !== 'tet4')) continue;
    structure.warn(
      `${type.name} elements lock when a material keeps its volume, as ${materialName} does, so forces come out too high. ` +
        `Use ${type.name === 'tri3' ? 'tri6 or quad4' : 'tet10 or hex8'}.`,
    );
  }

  const stiff = blocks.find(({ type, formulation }) => type.order === 1 && type.dimension > 1 && !formulation.bubbles);
  if (!stiff || skin.slenderness < SLENDER || skin.backed || skin.faces.length === 0) return;
  const areas = Float64Array.from(skin.faces, ({ area }) => area).sort();
  const length = areas[areas.length >> 1] ** (1 / (foundation.mesh.dimension - 1)) / skin.thickness;
  // The parasitic shear of a linear element adds about (length/thickness)²/4 to the bending stiffness.
  if (length < 0.6) return;
  const remedy = /quad|hex/.test(stiff.type.name)
    ? 'Add sections: [{ formulation: incompatible-modes }]'
    : 'Use quadratic elements';
  structure.warn(
    `The body is thin, and its ${stiff.type.name} elements are ${round(length)} times as long as it is thick, so they are too stiff in bending. ${remedy}, or shorten them.`,
  );
}

/** Warns if a node of the surface, whether the tool may touch it or not, is deep inside the tool at the present time. */
export function adviseOnIntrusion(structure: Structure, tool: Tool): void {
  const { foundation, time } = structure;
  const nodes = distinct(boundaryOf(foundation.mesh).nodes);
  if (nodes.length === 0) return;
  const gaps = tool.gapsAt(nodes, structure.positions, time);
  const depth = -gaps.reduce((least, gap) => Math.min(least, gap));
  if (!(depth > 0.25 * Math.min(tool.faceSize, structure.skin.thickness))) return;
  const node = nodes[gaps.indexOf(-depth)];
  const remedy = tool.points.ownNodes.includes(node)
    ? 'Check its place, and which side is its outside.'
    : `If that side should touch it, add it to tools.${tool.name}.against.`;
  structure.warn(
    `At time ${round(time)} node ${nodeNumber(foundation.mesh, node)} is ${round(depth)} inside the tool ${tool.name}. ${remedy}`,
  );
}

/** A corner may open to a straight angle and a little past it, as where a side rolls onto a die. */
export function adviseOnFolding(structure: Structure): void {
  const { element, shape } = worstElement(structure);
  if (shape > -0.05) return;
  structure.warn(
    `A corner of element ${elementNumber(structure.foundation.mesh, element)} has folded over, so the results near it are wrong. Change the mesh there, or round the tool.`,
  );
}

export function isTouching(tool: Tool): boolean {
  return tool.rows(ContactRow.status).largest() > 0;
}
