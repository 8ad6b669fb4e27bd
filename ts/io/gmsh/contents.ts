import { elementType, type ElementName } from '../../mesh/elements/index.js';
import { GrowingList } from '../growing-list.js';
import { MOST_GROUPS } from '../limits.js';
import { Numbering } from '../numbering.js';
import { CELL_TYPES, explainUnsupported } from './cell-types.js';
import type { Values } from './values.js';

/** Tags are unique only within a dimension; this joins the two in one number. */
export const keyOf = (dimension: number, tag: number): number => 4 * tag + dimension;

/** What cells belong to, and are in groups through: an entity in format 4, a physical group itself in format 2. */
export interface Owner {
  index: number;
  dimension: number;
  tag: number;
  /** The tags of its physical groups. */
  groups: number[];
}

/** All the cells of one type. */
export class Cells {
  readonly dimension: number;
  readonly nodes = new GrowingList(Int32Array);
  readonly numbers = new GrowingList(Float64Array);
  readonly owners = new GrowingList(Int32Array);
  /** For each node in Gmsh's order, its place in VTK's. */
  readonly order: Int32Array;

  constructor(
    readonly name: ElementName,
    order?: readonly number[],
  ) {
    const { dimension, nodeCount } = elementType(name);
    this.dimension = dimension;
    this.order = Int32Array.from({ length: nodeCount }, (_, local) => order?.indexOf(local) ?? local);
  }

  reserve(count: number): void {
    this.nodes.reserve(count * this.order.length);
    this.numbers.reserve(count);
    this.owners.reserve(count);
  }
}

/** What the sections of a file have given so far, whatever its version. */
export class Contents {
  coordinates = new Float64Array();
  nodeNumbers = new Float64Array();
  readonly cellsByCode = new Map<number, Cells>();
  /** By `keyOf`. */
  readonly owners = new Map<number, Owner>();
  /** Of the physical groups, by `keyOf`. */
  readonly names = new Map<number, string>();
  private numbering = new Numbering(this.nodeNumbers);

  constructor(readonly values: Values) {}

  /** Makes room for the nodes, if the file is long enough to hold them. */
  declareNodes(count: number): void {
    this.nodeNumbers = new Float64Array(this.values.checkCount(count, 4, 'nodes'));
    this.coordinates = new Float64Array(3 * count);
  }

  /** Reads the rest of a node's record but for its parametric coordinates. */
  readCoordinates(node: number): void {
    for (let axis = 0; axis < 3; axis++) this.coordinates[3 * node + axis] = this.values.real('a coordinate of a node');
  }

  endNode(node: number, parameterCount: number): void {
    for (let left = parameterCount; left > 0; left--) this.values.real('a parametric coordinate');
    this.values.endRecord('node', this.nodeNumbers[node]);
  }

  indexNodes(): void {
    this.numbering = new Numbering(this.nodeNumbers);
    const { repeated } = this.numbering;
    if (repeated === undefined) return;
    throw this.values.fault(`two of the nodes that end here have the number ${repeated}. Renumber the mesh.`);
  }

  readDimension(): number {
    const dimension = this.values.integer('a dimension');
    if (dimension >= 0 && dimension <= 3) return dimension;
    throw this.values.fault(`expected a dimension from 0 to 3, but got ${dimension}. Save the file again.`);
  }

  cellsOf(code: number): Cells {
    const known = this.cellsByCode.get(code);
    if (known) return known;
    const type = CELL_TYPES.get(code);
    if (!type) throw this.values.fault(explainUnsupported(code));
    const cells = new Cells(type.name, type.order);
    this.cellsByCode.set(code, cells);
    return cells;
  }

  ownerOf(dimension: number, tag: number): Owner {
    const known = this.owners.get(keyOf(dimension, tag));
    if (known) return known;
    if (this.owners.size === MOST_GROUPS) {
      throw this.values.fault(`there are more than ${MOST_GROUPS} entities or groups. Merge some of them.`);
    }
    const owner = { index: this.owners.size, dimension, tag, groups: [] };
    this.owners.set(keyOf(dimension, tag), owner);
    return owner;
  }

  /** Reads the nodes of one element, which are of the type `size_t` in format 4. */
  readCell(cells: Cells, number: number, owner: Owner, areSizes: boolean): void {
    const { values, numbering } = this;
    const { order } = cells;
    const start = cells.nodes.length;
    const nodes = cells.nodes.extend(order.length);
    for (let local = 0; local < order.length; local++) {
      const node = areSizes ? values.size('a node of an element') : values.integer('a node of an element');
      const index = numbering.indexOf(node);
      nodes[start + order[local]] = index;
      if (index >= 0) continue;
      throw values.fault(`element ${number} names node ${node}, which is not in $Nodes. Correct it, or add the node.`);
    }
    values.endRecord('element', number);
    cells.numbers.push(number);
    cells.owners.push(owner.index);
  }

  /** Refuses blocks that add up to another total than the one declared. */
  checkTotal(found: number, declared: number, plural: string, isComplete: boolean): void {
    if (isComplete ? found === declared : found <= declared) return;
    throw this.values.fault(`${declared} ${plural} are declared, but the blocks hold ${found}. Save the file again.`);
  }
}

/** Reads one section, from the line after its name up to its end mark. */
export type SectionReader = (contents: Contents) => void;
