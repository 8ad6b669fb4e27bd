import { InputError } from '../model/errors.js';
import { readTable } from './csv-reader.js';
import type { InputFile } from './files.js';

/** Reads rows of a time and a factor. A row that only repeats the one before is dropped. */
export function readHistory(file: InputFile): [number, number][] {
  const { rows, lines, headings, hadPerCent } = readTable(file, /^(time|zeit|temps)\s*($|[([])/i);
  if (headings[1].includes('%') && !hadPerCent[1]) {
    file.warn('the factors are headed "%", but are used as they stand: 100 is a hundred times the load.');
  }
  return rows.filter(([time, factor], row) => {
    if (row === 0 || time > rows[row - 1][0]) return true;
    if (time === rows[row - 1][0] && factor === rows[row - 1][1]) return false;
    throw new InputError(
      `${file.path}:${lines[row]}`,
      `times must rise, but ${time} follows ${rows[row - 1][0]}. Put time in the first column and sort the rows; ` +
        'for a jump, set two times slightly apart.',
    );
  });
}
