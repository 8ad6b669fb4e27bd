import { MOST_BYTES, MOST_INSTANCES } from '../limits.js';
import type { Card } from './cards.js';

export type Point = number[];

/** What a keyword of a part counts for in each instance, besides its data. */
const KEYWORD_BYTES = 256;

/** The cards that share one numbering: those of an instance and its part, or all others. */
export interface Scope {
  /** That of the instance; empty for the rest of the file. */
  name: string;
  cards: Card[];
  /** Takes a point of the part to its place. */
  place?: (point: Point) => Point;
}

/** Turns a vector about an axis, by Rodrigues' formula. */
export function turn(vector: Point, axis: Point, degrees: number): Point {
  const length = Math.hypot(...axis);
  const unit = axis.map((value) => value / length);
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  const [cosine, sine] = [Math.cos, Math.sin].map((ratio) => exact(ratio((degrees * Math.PI) / 180)));
  const along = (1 - cosine) * (unit[0] * vector[0] + unit[1] * vector[1] + unit[2] * vector[2]);
  return vector.map((value, x) => {
    const [y, z] = [(x + 1) % 3, (x + 2) % 3];
    return cosine * value + sine * (unit[y] * vector[z] - unit[z] * vector[y]) + along * unit[x];
  });
}

/** An instance is moved first, and then turned. */
function placementOf(card: Card): Scope['place'] {
  const rows = card.rows();
  if (!rows.next()) return undefined;
  const point = (): Point => [0, 1, 2].map(() => rows.real('a coordinate', 0));
  const shift = point();
  const move = (given: Point): Point => given.map((value, axis) => value + shift[axis]);
  if (!rows.next()) return move;
  const [from, to, angle] = [point(), point(), rows.real('the angle', 0)];
  if (rows.next()) throw rows.fault('an instance has one translation and one rotation. Remove this line.');
  if (angle === 0) return move;
  const fromAxis = (given: Point): Point => given.map((value, axis) => value - from[axis]);
  const direction = fromAxis(to);
  if (Math.hypot(...direction) === 0) throw rows.fault('the two points of the axis coincide. Move one.');
  return (given) => turn(fromAxis(move(given)), direction, angle).map((value, axis) => value + from[axis]);
}

/** The instances, and last the rest of the file. */
export function scopesOf(cards: Card[]): Scope[] {
  const parts = new Map<string, Card[]>();
  const instances = new Map<string, Scope>();
  const rest: Card[] = [];
  let [current, size] = [rest, 0];
  let opening: Card | undefined;
  for (const card of cards) {
    if (card.keyword === 'ENDPART' || card.keyword === 'ENDINSTANCE') {
      [current, opening] = [rest, undefined];
    } else if (card.keyword === 'PART' || card.keyword === 'INSTANCE') {
      if (opening) break;
      opening = card;
      const name = card.required('NAME');
      if ((card.keyword === 'PART' ? parts : instances).has(name.toUpperCase())) {
        throw card.fault(`the name ${name} is taken. Give this one another.`);
      }
      if (card.keyword === 'PART') {
        parts.set(name.toUpperCase(), (current = []));
        continue;
      }
      const part = parts.get(card.required('PART').toUpperCase());
      if (!part) throw card.fault(`there is no part ${card.required('PART')}. Define it before its instances.`);
      for (const { spans } of part) for (const { start, end } of spans) size += end - start + KEYWORD_BYTES;
      if (size > MOST_BYTES.mesh || instances.size === MOST_INSTANCES) {
        throw card.fault('the instances make a larger mesh than can be read. Place fewer.');
      }
      instances.set(name.toUpperCase(), { name, cards: (current = [...part]), place: placementOf(card) });
    } else {
      current.push(card);
    }
  }
  if (opening) throw opening.fault(`${opening.title} is not closed. Add *END ${opening.keyword}.`);
  // A file of one part and no assembly can mean only that part.
  const alone = instances.size === 0 && parts.size === 1 ? [...parts.values()][0] : [];
  return [...instances.values(), { name: '', cards: [...alone, ...rest] }];
}
