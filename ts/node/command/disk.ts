import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../model/errors.js';
import { describeSystemError } from '../system-error.js';

/** Turns a refusal of the system into an error for the user. */
export function writingTo<Outcome>(folder: string, action: () => Outcome): Outcome {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    const problem = `cannot write to ${folder}: ${describeSystemError(cause)}. Make room there, or choose another folder.`;
    throw new InputError('--out', problem, { cause });
  }
}

/** Finds out before a long run that its results would have nowhere to go. It creates nothing. */
export function checkFolder(folder: string, bytesNeeded = 0): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  const { bavail, bsize } = writingTo(folder, () => {
    accessSync(`${existing}/.`, constants.W_OK);
    return statfsSync(existing);
  });
  if (bavail * bsize >= bytesNeeded) return;
  const [needed, free] = [bytesNeeded, bavail * bsize].map((bytes) => (bytes / 2 ** 20).toPrecision(3));
  throw new InputError(
    '--out',
    `the results need ${Number(needed)} MiB or more, and ${folder} has ${Number(free)} free. Make room there, or choose another folder.`,
  );
}

/** Replaces a file so that, whatever happens, it is either the old one or the new. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.part`;
  try {
    const file = openSync(draft, 'w');
    try {
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
