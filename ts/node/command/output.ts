import { accessSync, constants, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { constants as zlib, deflateSync } from 'node:zlib';
import { probesToCsv } from '../../io/csv-writer.js';
import { vtuSeries } from '../../io/vtu-writer.js';
import type { ResultData } from '../../mesh/result.js';
import { InputError } from '../../model/errors.js';
import type { Summary } from '../../model/summary.js';
import { describeSystemError } from '../system-error.js';

const SERIES = 'result';
/** Floating-point fields repeat little but runs of zeros, and to look only for runs takes half the time. */
const QUICKEST = { level: 1, strategy: zlib.Z_RLE, windowBits: 9 };

export function summaryOf({ version, status, time, probes, warnings, stats, checks, failure }: Summary): Summary {
  return { version, status, time, probes, warnings, stats, checks, failure };
}

function writingTo(folder: string, action: () => void): void {
  try {
    action();
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    throw new InputError('--out', `cannot write to ${folder}: ${describeSystemError(cause)}. Choose another folder.`, {
      cause,
    });
  }
}

/** Finds out before a long run that its results would have nowhere to go. It creates nothing. */
export function checkFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  writingTo(folder, () => accessSync(`${existing}/.`, constants.W_OK));
}

/** Writes the summary, the probes and the series for ParaView. Each file appears whole or not at all. */
export function writeResult(folder: string, result: ResultData): void {
  const written = new Set<string>();
  const write = (name: string, content: string | Uint8Array): void => {
    const path = join(folder, name);
    writeFileSync(`${path}.part`, content);
    renameSync(`${path}.part`, path);
    written.add(name);
  };
  writingTo(folder, () => {
    mkdirSync(folder, { recursive: true });
    for (const { name, bytes } of vtuSeries(result, SERIES, (data) => deflateSync(data, QUICKEST))) write(name, bytes);
    write('probes.csv', probesToCsv(result));
    write('summary.json', `${JSON.stringify(summaryOf(result), undefined, 2)}\n`);
    // ParaView would take the frames that a longer run left behind for part of this series.
    for (const name of readdirSync(folder)) {
      if (new RegExp(`^${SERIES}-\\d+\\.vtu$`).test(name) && !written.has(name)) rmSync(join(folder, name));
    }
  });
}
