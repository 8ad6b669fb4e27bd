import { dirname, parse } from 'node:path';
import { isatty } from 'node:tty';
import type { Result } from '../../mesh/result.js';
import { InputError } from '../../model/errors.js';
import { filesFrom } from '../files.js';
import { solve, type SolveOptions } from '../index.js';
import { closingTable } from './closing-table.js';
import { readModelFile } from './model-file.js';
import { checkFolder, summaryOf, writeResult } from './output.js';
import { ProgressBar } from './progress-bar.js';

export interface RunFlags extends Pick<SolveOptions, 'backend' | 'threads'> {
  out?: string;
  json?: boolean;
  set?: string[];
}

async function solveFile(path: string, { backend, threads, set }: RunFlags): Promise<Result> {
  const file = await readModelFile(path, set);
  const readFile = filesFrom(dirname(path));
  const bar = isatty(2) ? new ProgressBar(process.stderr) : undefined;
  try {
    const result = await solve(file.model, {
      backend,
      threads,
      readFile,
      onProgress: (progress) => bar?.update(progress),
    });
    result.warnings.unshift(...file.warnings);
    return result;
  } catch (error) {
    throw error instanceof InputError ? await file.locate(error) : error;
  } finally {
    bar?.erase();
  }
}

/** `latin run`. Returns the exit status. */
export async function run(path: string, flags: RunFlags): Promise<number> {
  const folder = flags.out ?? `${parse(path).name}-results`;
  checkFolder(folder);
  const result = await solveFile(path, flags);
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  // Printed first, so that the numbers survive a disk that is full.
  console.log(flags.json ? JSON.stringify(summaryOf(result)) : closingTable(result, folder));
  writeResult(folder, result);
  if (result.failure) console.error(`error: ${result.failure.message}`);
  return result.status === 'converged' ? 0 : 1;
}
