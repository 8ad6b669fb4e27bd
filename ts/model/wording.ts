/** Joins words as in a sentence: "a, b or c". Long lists are cut short. */
export function listOf(words: readonly string[], conjunction: 'and' | 'or' = 'or'): string {
  const shown = 24;
  if (words.length > shown) return `${words.slice(0, shown).join(', ')} ${conjunction} ${words.length - shown} more`;
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** A number with its noun: "1 row", "3 rows". */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** An amount of memory, to three figures: "1.25 GiB". */
export function showBytes(bytes: number): string {
  const power = Math.max(0, Math.min(5, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(3))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'][power]}`;
}

/** A point for a message, without the noise of rounding. */
export function showPoint(point: ArrayLike<number>): string {
  return `[${Array.from(point, (value) => Number(value.toPrecision(7))).join(', ')}]`;
}

/** A short account of a value that arrived. */
export function showValue(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) {
    const short = value.length <= 6 && value.every((entry) => typeof entry !== 'object');
    return short ? `[${value.map(showValue).join(', ')}]` : `a list of ${countOf(value.length, 'entry', 'entries')}`;
  }
  if (ArrayBuffer.isView(value)) return 'a typed array (pass a plain list, with Array.from)';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const keys = Object.keys(value);
  return keys.length === 0 ? 'an empty object' : `an object with ${listOf(keys, 'and')}`;
}

/** Edits that turn one word into another, a swap of neighbours counting as one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = from[row - 1] === to[column - 1] ? 0 : 1;
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const edited = Math.min(previous[column] + 1, current[column - 1] + 1, previous[column - 1] + change);
      current.push(swapped ? Math.min(edited, older[column - 2] + 1) : edited);
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

/** The known word that `word` most likely misspells, if any is close. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  let nearest: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const contained = Math.min(typed.length, lower.length) > 3 && (typed.includes(lower) || lower.includes(typed));
    const distance = Math.min(editDistance(typed, lower), contained ? 1.5 : Infinity);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** The remedy for an unknown word: the nearest known one, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  return nearest === undefined ? `Use ${listOf(known)}.` : `Did you mean "${nearest}"?`;
}
