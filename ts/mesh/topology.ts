import { CornerIndex } from './corner-index.js';
import { elementType } from './elements/index.js';
import { indicesOf } from './indices.js';
import { blockOf, cellOf, forEachElement, type Cell, type Mesh } from './mesh.js';
import { Partition } from './partition.js';

/** The faces that belong to one element only, in the order of their elements. */
export interface Boundary {
  count: number;
  elements: Int32Array;
  /** Which of its element type's `faces` each one is. */
  sides: Uint8Array;
  /** Face `f` has the nodes from `nodes[offsets[f]]` up to `nodes[offsets[f + 1]]`, oriented outward. */
  offsets: Int32Array;
  nodes: Int32Array;
}

const MOST_FACES = 6;
export const MOST_FACE_CORNERS = 4;

/** The faces that no other element shares, each as `element * MOST_FACES + side`. */
function unsharedFaces(mesh: Mesh): Int32Array {
  const total = mesh.blocks.reduce((sum, { type, count }) => sum + count * elementType(type).faces.length, 0);
  const index = new CornerIndex(mesh.nodeCount, total, MOST_FACE_CORNERS);
  const unshared = new Uint8Array(mesh.elementCount * MOST_FACES);
  const corners = new Int32Array(MOST_FACE_CORNERS);
  for (const { type: name, first, count, nodes } of mesh.blocks) {
    const { faces, nodeCount, dimension } = elementType(name);
    const cornersBySide = faces.map((face) => Int32Array.from(face.nodes.slice(0, elementType(face.type).cornerCount)));
    for (let cell = 0; cell < count; cell++) {
      for (let side = 0; side < faces.length; side++) {
        const local = cornersBySide[side];
        for (let corner = 0; corner < local.length; corner++) corners[corner] = nodes[cell * nodeCount + local[corner]];
        const face = (first + cell) * MOST_FACES + side;
        const owner = index.add(corners, 0, local.length, face);
        // A face of a collapsed element may have shrunk to an edge or a point.
        unshared[owner] = owner === face && index.distinctCorners >= dimension ? 1 : 0;
      }
    }
  }
  return indicesOf(unshared);
}

function findBoundary(mesh: Mesh): Boundary {
  const faces = unsharedFaces(mesh);
  const elements = faces.map((face) => Math.floor(face / MOST_FACES));
  const sides = Uint8Array.from(faces, (face) => face % MOST_FACES);
  const offsets = new Int32Array(faces.length + 1);
  const nodes: number[] = [];
  for (let face = 0; face < faces.length; face++) {
    const cell = cellOf(mesh, elements[face]);
    for (const local of cell.type.faces[sides[face]].nodes) nodes.push(cell.nodes[local]);
    offsets[face + 1] = nodes.length;
  }
  return { count: faces.length, elements, sides, offsets, nodes: Int32Array.from(nodes) };
}

const boundaries = new WeakMap<Mesh, Boundary>();

/** The boundary of a mesh, found once. */
export function boundaryOf(mesh: Mesh): Boundary {
  const boundary = boundaries.get(mesh) ?? findBoundary(mesh);
  boundaries.set(mesh, boundary);
  return boundary;
}

/** The type and the nodes of a face, by its index in the boundary. */
export function faceOf(mesh: Mesh, face: number): Cell {
  const { elements, sides, offsets, nodes } = boundaryOf(mesh);
  const { type } = elementType(blockOf(mesh, elements[face]).type).faces[sides[face]];
  return { type: elementType(type), nodes: nodes.subarray(offsets[face], offsets[face + 1]) };
}

/** The pieces of a mesh that share no node, numbered in the order of their lowest nodes. */
export function connectedComponents(mesh: Mesh): { count: number; ofNode: Int32Array } {
  const pieces = new Partition(mesh.nodeCount);
  forEachElement(mesh, (_, nodes, start, { nodeCount }) => {
    for (let local = 1; local < nodeCount; local++) pieces.join(nodes[start], nodes[start + local]);
  });
  const ofNode = new Int32Array(mesh.nodeCount);
  let count = 0;
  for (let node = 0; node < mesh.nodeCount; node++) {
    ofNode[node] = pieces.leaderOf(node) === node ? count++ : ofNode[pieces.leaderOf(node)];
  }
  return { count, ofNode };
}
