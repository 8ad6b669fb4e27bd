import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
const COMMAND = join(ROOT, 'dist/node/latin.js');

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'latin-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command, in a folder. `limits` are flags of the shell's ulimit. */
export function latinIn(cwd, words, limits = '') {
  const limited = limits ? ['sh', '-c', `trap "" XFSZ; ulimit ${limits}; exec "$@"`, 'sh'] : [];
  const [program, ...rest] = [...limited, process.execPath, COMMAND, ...words];
  return spawnSync(program, rest, { cwd, encoding: 'utf8' });
}

export function startLatinIn(cwd, words) {
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd, stdio: 'ignore' });
  return { child, ended: new Promise((resolve) => child.on('exit', (status, signal) => resolve(status ?? signal))) };
}

/** Runs a module that imports the built package by name, and returns the JSON that it prints. */
export function runScript(source, flags: string[] = []) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [...flags, '--input-type=module', '-e', source], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
