import { closeSync, mkdirSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants as zlib, deflateSync } from 'node:zlib';
import { probesToCsv } from '../../io/csv-writer.js';
import { ResultWriter } from '../../io/saved/write.js';
import { VtuSeries, type Deflate } from '../../io/vtu-writer.js';
import { withFrames, type Frame } from '../../mesh/frames.js';
import type { ResultData } from '../../mesh/result.js';
import type { Summary } from '../../model/summary.js';
import type { renderReport } from '../../report/index.js';
import { writingTo } from './disk.js';
import { FRAME_BUDGET } from './streaming.js';

const REPORT_FRAMES = 61;

const SERIES = 'result';
const FRAME_FILE = /^result-\d+\.vtu$/;
const DRAFTS = /^\.writing-(\d+)$/;

/** Floating-point fields repeat little but runs of zeros, and to look only for runs takes half the time. */
const deflate: Deflate = (bytes) => deflateSync(bytes, { level: 1, strategy: zlib.Z_RLE, windowBits: 9 });

export function summaryOf({ version, status, time, probes, warnings, stats, checks, failure }: Summary): Summary {
  return { version, status, time, probes, warnings, stats, checks, failure };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Instants spread evenly from the first to the last, as many as a report has room for. */
function shownInstants(count: number, frame: Frame): Set<number> {
  const room = FRAME_BUDGET / 2 / frame.reduce((size, { byteLength }) => size + byteLength, 0);
  const length = Math.min(count, REPORT_FRAMES, Math.max(2, Math.floor(room)));
  return new Set(Array.from({ length }, (_, index) => index && Math.round((index * (count - 1)) / (length - 1))));
}

function writeAll(drafts: string, result: ResultData, frames: Iterable<Frame>, render: typeof renderReport): void {
  const shown: Frame[] = [];
  let instants: Set<number> | undefined;
  const write = (name: string, content: string | Uint8Array): void => writeFileSync(join(drafts, name), content);
  const series = new VtuSeries(result, SERIES, deflate);
  const file = openSync(join(drafts, 'result.latin'), 'w');
  try {
    const saved = new ResultWriter((bytes) => writeFileSync(file, bytes), {}, deflate);
    let instant = 0;
    for (const frame of frames) {
      instants ??= shownInstants(result.time.length, frame);
      if (instants.has(instant)) shown.push(frame);
      const { name, bytes } = series.frame(instant++, withFrames(result, [frame]).fields);
      write(name, bytes);
      saved.add(frame);
    }
    saved.finish(result);
  } finally {
    closeSync(file);
  }
  const { name, bytes } = series.collection();
  write(name, bytes);
  write('report.html', render(withFrames(result, shown), { frames: [...(instants ?? [])] }));
  write('probes.csv', probesToCsv(result));
  write('summary.json', `${JSON.stringify(summaryOf(result), undefined, 2)}\n`);
}

/**
 * Writes every file of a result. All are drafted first and only then moved into place, which takes no room, so that a
 * full disk leaves the folder's earlier result as it was.
 * @param frames Those of every instant. The result's own are not read.
 */
export async function writeResult(folder: string, result: ResultData, frames: Iterable<Frame>): Promise<void> {
  const report = await import('../../report/index.js');
  const drafts = join(folder, `.writing-${process.pid}`);
  writingTo(folder, () => {
    mkdirSync(drafts, { recursive: true });
    try {
      const earlier = readdirSync(folder);
      for (const name of earlier) {
        const writer = DRAFTS.exec(name)?.[1];
        if (writer && !isRunning(Number(writer))) rmSync(join(folder, name), { recursive: true });
      }
      writeAll(drafts, result, frames, report.renderReport);
      // By name the summary comes last, so it never describes files that are not there yet.
      const written = new Set(readdirSync(drafts).sort());
      for (const name of written) renameSync(join(drafts, name), join(folder, name));
      // ParaView would take the frames that a longer run left behind for part of this series.
      for (const name of earlier) if (FRAME_FILE.test(name) && !written.has(name)) rmSync(join(folder, name));
    } finally {
      rmSync(drafts, { recursive: true, force: true });
    }
  });
}
