import Papa from 'papaparse';
import { InputError } from '../model/errors.js';
import { countOf, showValue } from '../model/wording.js';
import { isNumber, numberIn, type DecimalMark } from './csv-numbers.js';
import type { InputFile } from './files.js';
import { MOST_ROWS } from './limits.js';
import { decodeText } from './text.js';

/** Two columns of numbers. */
export interface Table {
  rows: [number, number][];
  /** The line of each row, from 1. */
  lines: number[];
  /** What stands right above each column: its name and its unit. */
  headings: [string, string];
  /** For each column, whether its cells had per cent signs, and so have been divided by 100. */
  hadPerCent: [boolean, boolean];
}

/** A row that is not empty. */
interface Row {
  line: number;
  cells: string[];
}

const DELIMITERS = ['\t', ';', ',', ' '];
/** The delimiter is chosen on this many characters. */
const SAMPLE = 2 ** 16;

const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');
const isData = (row: Row): boolean => filled(row).length > 1 && filled(row).every(isNumber);

const startsAsNumber = (cell: string): boolean => /^[+\-−]?[.,]?\d/.test(cell);

/** Remarks may follow the two numbers of a row. */
function withoutRemarks(cells: string[]): string[] {
  const [first, second, ...rest] = cells.filter((cell) => cell !== '');
  if (rest.length === 0 || !isNumber(first) || !isNumber(second) || rest.some(startsAsNumber)) return cells;
  return cells.slice(0, cells.indexOf(rest[0]));
}

function textOf({ path, bytes }: InputFile): string {
  const text = decodeText(bytes);
  if (text.includes('\0')) {
    throw new InputError(path, 'this is a workbook or other binary file, not text. Save the sheet as CSV in UTF-8.');
  }
  // Old programs end a file with the character 26.
  return text.replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
}

/** Splits text into rows, without the empty ones. Reading stops on the line of a quote that is not closed. */
function split(text: string, delimiter: string): { rows: Row[]; openQuote?: number } {
  const rows: Row[] = [];
  let line = 1;
  let openQuote: number | undefined;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors }, parser) {
      const cells = data.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      const row = { line, cells: delimiter === ' ' ? filled({ line, cells }) : withoutRemarks(cells) };
      const breaks = data.reduce((sum, cell) => sum + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 0);
      if (errors.length > 0 && breaks > 0) openQuote = line;
      else if (filled(row).length > 0) rows.push(row);
      if (openQuote !== undefined || rows.length > MOST_ROWS) parser.abort();
      line += 1 + breaks;
    },
  });
  return { rows, openQuote };
}

/** The delimiter that gives the most rows of numbers. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => split(text.slice(0, SAMPLE), delimiter).rows.filter(isData).length);
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : ',';
}

/** Parts the rows of numbers from the titles above them. Nothing that may be a damaged row is skipped in silence. */
function findData(rows: Row[], delimiter: string, { path, warn }: InputFile): { above: Row[]; data: Row[] } {
  const first = rows.findIndex(isData);
  if (first < 0) {
    throw new InputError(path, 'no row has just two numbers. Give two columns, split by commas, semicolons or tabs.');
  }
  const show = ({ cells }: Row): string => showValue(cells.join(delimiter));
  const isComment = ({ cells }: Row): boolean => /^#(?![A-Z/0]+[!?]?$)/.test(cells[0]);
  const last = rows.findLastIndex((row) => isData(row) || startsAsNumber(filled(row)[0]));

  const above = rows.slice(0, first);
  const before = above.at(-1);
  const isDoubtful = before && !isComment(before) && delimiter !== ' ' && filled(before).some(isNumber);
  const isHeader = (row?: Row): boolean => row !== undefined && filled(row).length > 1 && !filled(row).some(isNumber);
  const startsWithNumber = before && filled(before).length > 1 && isNumber(filled(before)[0]);
  const isDamaged = (isDoubtful && isHeader(above.at(-2))) || startsWithNumber;
  if (isDoubtful && !isDamaged) warn(`line ${before.line}, ${show(before)}, is taken for a title, and skipped.`);
  const footer = rows.slice(last + 1).find((row) => !isComment(row));
  if (footer) warn(`the rows from line ${footer.line} on, ${show(footer)}, are not two numbers, and are skipped.`);

  const data = rows.slice(isDamaged ? first - 1 : first, last + 1).filter((row) => !isComment(row));
  const columnsOf = ({ cells }: Row): string => cells.flatMap((cell, column) => (cell === '' ? [] : [column])).join();
  const columns = columnsOf(rows[first]);
  for (const row of data) {
    const count = filled(row).length;
    if (count === 2 && isData(row) && columnsOf(row) === columns) continue;
    const problem = !isData(row)
      ? `expected two numbers, but got ${show(row)}. Correct the row, or remove it`
      : count === 2
        ? `${show(row)} is in other columns than the first row. Line them up`
        : `expected two columns, but ${show(row)} has ${countOf(count, 'number')}. Remove the other columns` +
          (delimiter === ',' ? '; with decimal commas, split columns by semicolons' : '');
    throw new InputError(`${path}:${row.line}`, `${problem}.`);
  }
  return { above, data };
}

/** Settles the decimal mark on the cells that can be read in one way only: 1,250 alone could be read in two. */
function decimalMarkOf(data: Row[], delimiter: string, { path, warn }: InputFile): DecimalMark {
  const examples: Partial<Record<DecimalMark | 'either', { cell: string; line: number }>> = {};
  for (const row of data) {
    for (const cell of filled(row)) {
      const [withPoint, withComma] = [numberIn(cell, '.'), numberIn(cell, ',')];
      if (withPoint === withComma) continue;
      examples[Number.isNaN(withComma) ? '.' : Number.isNaN(withPoint) ? ',' : 'either'] ??= { cell, line: row.line };
    }
  }
  const { '.': point, ',': comma } = examples;
  if (point && comma) {
    throw new InputError(
      `${path}:${Math.max(point.line, comma.line)}`,
      `${point.cell} on line ${point.line} has a decimal point, but ${comma.cell} on line ${comma.line} has a ` +
        'decimal comma. Use one of them throughout.',
    );
  }
  const mark = comma ? ',' : '.';
  const grouping = comma ? '.' : ',';
  const groupedIn = (row: Row): string | undefined =>
    filled(row).find((cell) => cell.includes(grouping) && !cell.includes(mark));
  const grouped = data.find(groupedIn);
  // Semicolons are the sign of a country that writes 1.250 for a thousand and a quarter.
  const doubtful = grouped ? { cell: groupedIn(grouped), line: grouped.line } : delimiter === ';' && examples.either;
  if (!doubtful) return mark;
  if (point ?? comma) {
    if (grouped) warn(`${doubtful.cell} on line ${doubtful.line} is read as thousands: the decimal mark is "${mark}".`);
    return mark;
  }
  throw new InputError(
    `${path}:${doubtful.line}`,
    `${doubtful.cell} may have a decimal mark or a thousands separator, and no other number shows which. ` +
      'Save the numbers without separators, or with another count of decimals than three.',
  );
}

/**
 * Reads two columns of numbers, as spreadsheets and test rigs write them.
 * @param firstName Matches the heading of what belongs first. If only the second column has it, the two are swapped.
 */
export function readTable(file: InputFile, firstName: RegExp): Table {
  const text = textOf(file);
  const delimiter = delimiterOf(text);
  const { rows, openQuote } = split(text, delimiter);
  if (openQuote !== undefined) throw new InputError(`${file.path}:${openQuote}`, 'a quote is not closed. Close it.');
  if (rows.length > MOST_ROWS) throw new InputError(file.path, `there are more than ${MOST_ROWS} rows. Thin them out.`);
  const { above, data } = findData(rows, delimiter, file);
  const mark = decimalMarkOf(data, delimiter, file);

  const columns = data[0].cells.flatMap((cell, column) => (cell === '' ? [] : [column]));
  // A title fills one cell, and a row of names or units both.
  const header = above.slice(-2).filter((row) => filled(row).length > 1);
  const headingOf = (column: number): string => header.map(({ cells }) => cells.at(column) ?? '').join(' ');
  const [left, right] = columns.map((column) => header.some(({ cells }) => firstName.test(cells.at(column) ?? '')));
  if (right && !left) {
    columns.reverse();
    file.warn('going by their headings, the two columns are read in the other order.');
  }
  const both = <T>(pick: (column: number) => T): [T, T] => [pick(columns[0]), pick(columns[1])];
  return {
    rows: data.map(({ cells }) => both((column) => numberIn(cells[column], mark))),
    lines: data.map(({ line }) => line),
    headings: both(headingOf),
    hadPerCent: both((column) => data.some(({ cells }) => cells[column].endsWith('%'))),
  };
}
