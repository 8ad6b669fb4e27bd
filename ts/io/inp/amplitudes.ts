import { tableFunction, type TimeFunction } from '../../model/history.js';
import { byNameOf, type Card } from './cards.js';

export interface Amplitude extends TimeFunction {
  name: string;
  /** Whether its time is the total, and not that of the step. */
  isTotal: boolean;
  isSmooth: boolean;
}

function readAmplitude(card: Card): Amplitude {
  const isTotal = card.choice('TIME', ['STEP TIME', 'TOTAL TIME']) === 'TOTAL TIME';
  const isSmooth = card.choice('DEFINITION', ['TABULAR', 'SMOOTH STEP']) === 'SMOOTH STEP';
  card.choice('VALUE', ['RELATIVE']);
  const table: number[][] = [];
  for (const rows = card.rows(); rows.next();) {
    while (rows.hasMore()) {
      const row = [rows.real('a time', 0), rows.real('the amplitude')];
      if (row[0] <= (table.at(-1)?.[0] ?? -Infinity)) {
        throw rows.fault(`the times must rise, and ${row[0]} does not. For a jump, give two times slightly apart.`);
      }
      table.push(row);
    }
  }
  if (table.length === 0) throw card.fault('the amplitude has no data. Add pairs of time and value.');
  const { at, corners } = tableFunction(table);
  const position = tableFunction(corners.map((time, row) => [time, row]));
  const smoothly = (time: number): number => {
    const row = Math.floor(position.at(time));
    const share = position.at(time) - row;
    const rise = (table[row + 1] ?? table[row])[1] - table[row][1];
    return table[row][1] + rise * share ** 3 * (10 - 15 * share + 6 * share ** 2);
  };
  return { name: card.required('NAME').toUpperCase(), corners, at: isSmooth ? smoothly : at, isTotal, isSmooth };
}

/** Gives the amplitude that a card names, if it names one. */
export function readAmplitudes(cards: Card[]): (card: Card) => Amplitude | undefined {
  const byName = byNameOf(cards.filter(({ keyword }) => keyword === 'AMPLITUDE'));
  const read = new Map<Card, Amplitude>();
  return (user) => {
    if (!user.parameters.has('AMPLITUDE')) return undefined;
    const card = byName.get(user.required('AMPLITUDE').toUpperCase());
    if (!card) throw user.fault(`there is no amplitude ${user.required('AMPLITUDE')}. Define it with *AMPLITUDE.`);
    return read.get(card) ?? read.set(card, readAmplitude(card)).get(card);
  };
}
