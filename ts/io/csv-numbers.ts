export type DecimalMark = '.' | ',';

/** Digits may be grouped in threes by the other mark, an apostrophe or a space. */
const SPELLINGS: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)? ?%?$/i,
  ',': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)? ?%?$/i,
};
const LONGEST_NUMBER = 100;

/** The number in a cell as a spreadsheet with this decimal mark means it, or NaN. */
export function numberIn(cell: string, mark: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return NaN;
  const text = cell.replace(/[−–]/g, '-').replace(/\s/g, ' ');
  if (!SPELLINGS[mark].test(text)) return NaN;
  const value = Number(text.replace(mark === '.' ? /[,'’ %]/g : /[.'’ %]/g, '').replace(',', '.'));
  if (!Number.isFinite(value)) return NaN;
  return text.endsWith('%') ? value / 100 : value;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(numberIn(cell, '.')) || !Number.isNaN(numberIn(cell, ','));
}
