import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { renderReport } from '../../report/index.js';
import { loadResult } from '../saved.js';
import { replaceFile, writingTo } from './disk.js';

/** `latin report`. */
export async function report(path: string, output = join(dirname(path), 'report.html')): Promise<void> {
  if (resolve(output) === resolve(path))
    throw new InputError(output, 'the report would overwrite the result. Name another file.');
  const page = renderReport(await loadResult(path));
  writingTo(output, () => replaceFile(output, page));
  console.log(output);
}
