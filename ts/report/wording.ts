/** A number to a few significant digits. */
export function showNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace('e+', 'e') : `${rounded}`;
  return text.replaceAll('-', '−');
}

/** A count, with its thousands set apart. */
export function showCount(count: number): string {
  return `${count}`.replace(/\B(?=(\d{3})+$)/g, '\u202f');
}

export const MOST_ENTRIES = 12;

/** A part of a model on one line, as YAML would have it. Long lists are cut short. */
export function showPart(value: unknown, bare = true): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const rest = value.length > MOST_ENTRIES ? [`… ${value.length - MOST_ENTRIES} more`] : [];
    return `[${[...value.slice(0, MOST_ENTRIES).map((entry) => showPart(entry, false)), ...rest].join(', ')}]`;
  }
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  const text = entries.map(([key, entry]) => `${key}: ${showPart(entry, false)}`).join(', ');
  return bare ? text : `{ ${text} }`;
}
