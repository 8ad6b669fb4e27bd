import { elementType } from '../../mesh/elements/index.js';
import { GrowingList } from '../growing-list.js';
import { Numbering } from '../numbering.js';
import type { Scope } from './assembly.js';
import type { Card } from './cards.js';
import { deckTypeOf, MOST_SIDES, SIDES, type DeckType } from './element-types.js';

export type Entity = 'node' | 'element';

/** The elements of one card. */
export interface DeckBlock {
  card: Card;
  type: DeckType;
  dimension: number;
  first: number;
  count: number;
  nodes: Int32Array;
}

/** The running indices from `first` up to `end`. */
export interface Range {
  first: number;
  end: number;
}

/** A scope once its nodes and elements are read. */
export interface Body extends Scope, Record<Entity, Range & { numbering: Numbering }> {
  /** What each *NODE and *ELEMENT card added. */
  added: Map<Card, Range>;
}

/** The nodes and elements of all instances, under running indices. */
export class Geometry {
  readonly coordinates = new GrowingList(Float64Array);
  readonly numbers = { node: new GrowingList(Float64Array), element: new GrowingList(Float64Array) };
  readonly blocks: DeckBlock[] = [];
  readonly bodies: Body[];
  /** The highest among the elements. */
  readonly dimension: number;

  constructor(scopes: Scope[]) {
    this.bodies = scopes.map((scope) => {
      const added = new Map<Card, Range>();
      const node = this.readAll('node', scope, added, (card) => this.readNodes(card, scope));
      const element = this.readAll('element', scope, added, (card) => this.readElements(card, node));
      return { ...scope, node, element, added };
    });
    this.dimension = this.blocks.reduce((most, { dimension }) => Math.max(most, dimension), 0);
  }

  blockOf(element: number): DeckBlock {
    let low = 0;
    for (let high = this.blocks.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.blocks[middle].first <= element) low = middle;
      else high = middle;
    }
    return this.blocks[low];
  }

  nodesOf(element: number): Int32Array {
    const { first, count, nodes } = this.blockOf(element);
    const width = nodes.length / count;
    return nodes.subarray((element - first) * width, (element - first + 1) * width);
  }

  cornersOf(side: number): number[] {
    const element = Math.floor(side / MOST_SIDES);
    const nodes = this.nodesOf(element);
    return (SIDES[this.blockOf(element).type.cell]?.[side % MOST_SIDES] ?? []).map((local) => nodes[local]);
  }

  numberOf(entity: Entity, index: number): number {
    return this.numbers[entity].values()[index];
  }

  private readAll(entity: Entity, scope: Scope, added: Body['added'], read: (card: Card) => void): Body[Entity] {
    const numbers = this.numbers[entity];
    const first = numbers.length;
    const cards = scope.cards.filter(({ keyword }) => keyword === entity.toUpperCase());
    for (const card of cards) {
      const start = numbers.length;
      read(card);
      added.set(card, { first: start, end: numbers.length });
    }
    const numbering = new Numbering(numbers.values().subarray(first));
    if (numbering.repeated === undefined) return { first, end: numbers.length, numbering };
    const last = numbers.values().lastIndexOf(numbering.repeated);
    const card = cards.find((one) => last < (added.get(one)?.end ?? 0)) ?? cards[0];
    throw card.fault(`${entity} ${numbering.repeated} is defined again under this keyword. Renumber or remove it.`);
  }

  private readNodes(card: Card, { place }: Scope): void {
    const isCylindrical = card.choice('SYSTEM', ['R', 'C']) === 'C';
    for (const rows = card.rows(); rows.next();) {
      this.numbers.node.push(rows.integer('a node number'));
      if (!rows.hasMore()) throw rows.fault('this node has no coordinates. Add them.');
      let point = [rows.real('a coordinate', 0), rows.real('a coordinate', 0), rows.real('a coordinate', 0)];
      if (isCylindrical) {
        const angle = (point[1] * Math.PI) / 180;
        point = [point[0] * Math.cos(angle), point[0] * Math.sin(angle), point[2]];
      }
      if (place) point = place(point);
      for (let axis = 0; axis < 3; axis++) this.coordinates.push(point[axis]);
    }
  }

  private readElements(card: Card, known: Body['node']): void {
    const type = deckTypeOf(card);
    const { nodeCount, dimension } = elementType(type.cell);
    const numbers = this.numbers.element;
    const first = numbers.length;
    const list = new GrowingList(Int32Array);
    for (const rows = card.rows(); rows.next();) {
      const element = rows.integer('an element number');
      numbers.push(element);
      for (let local = 0; local < nodeCount; local++) {
        // CalculiX continues a long element without a comma too.
        if (!rows.atDigit() && !rows.hasMore() && !((rows.endsInComma || nodeCount > 8) && rows.next())) {
          throw rows.fault(`element ${element} has ${local} nodes, and a ${type.name} has ${nodeCount}. Correct it.`);
        }
        const number = rows.integer('a node number');
        const node = known.numbering.indexOf(number);
        if (node < 0) throw rows.fault(`element ${element} names node ${number}, which is not defined. Add the node.`);
        list.push(known.first + node);
      }
    }
    const nodes = list.values();
    // The middle node of a bar is given second.
    for (let at = 0; type.cell === 'bar3' && at < nodes.length; at += 3) nodes.subarray(at + 1, at + 3).reverse();
    if (nodes.length > 0) this.blocks.push({ card, type, dimension, first, count: numbers.length - first, nodes });
  }
}
