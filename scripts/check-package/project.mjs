// A user's project in a temporary folder.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const scratch = mkdtempSync(join(tmpdir(), 'latin-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// What `npm run` sets would make a nested npm work on this package instead of the user's.
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_local_prefix|INIT_CWD|NODE_PATH|LATIN_.*)$/.test(name)),
);

/**
 * Runs a command, and throws with its output unless it ends with the status expected.
 * @param {string} folder @param {string[]} words @param {{ env?: Record<string, string>, status?: number }} options
 */
export function execute(folder, [command, ...words], { env = {}, status = 0 } = {}) {
  const options = { cwd: folder, env: { ...inherited, ...env }, timeout: 900_000 };
  const run = spawnSync(command, words, { ...options, encoding: 'utf8' });
  if (run.status === status) return run;
  const output = run.error?.message ?? run.stdout + run.stderr;
  throw new Error(`"${command} ${words.join(' ')}" ended with ${run.status ?? run.signal}:\n${output}`);
}

/** @param {string} name @param {string[]} words What follows `npm install`. @param {Record<string, string>} env */
export function projectWith(name, words, env = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  execute(folder, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...words], { env });
  return folder;
}

/** @param {string} claim @param {() => unknown} action */
export async function check(claim, action) {
  const started = performance.now();
  try {
    await action();
    console.log(`ok      ${claim} (${((performance.now() - started) / 1000).toFixed(1)} s)`);
  } catch (error) {
    console.log(`FAILED  ${claim}\n${String(error)}`);
    process.exitCode = 1;
  }
}
