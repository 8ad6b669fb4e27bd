import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Puts folders at the front of the PATH of every later command. @param {string[]} folders */
export function addToPath(...folders) {
  process.env.PATH = [...folders, process.env.PATH].join(delimiter);
}

addToPath(join(root, 'node_modules', '.bin'));

/** Runs a command in the project's root. @param {string} command @param {string[]} words @returns {boolean} */
export function succeeds(command, words, { quiet = false, timeout = 0 } = {}) {
  // Output goes to standard error, so that the command that follows a build owns standard output.
  const stdio = quiet ? 'ignore' : ['ignore', 2, 2];
  return spawnSync(command, words, { cwd: root, stdio, timeout, shell: process.platform === 'win32' }).status === 0;
}

/** Like `succeeds`, but ends the script on failure. @param {string} command @param {string[]} words */
export function run(command, words) {
  if (!succeeds(command, words)) fail(`"${command} ${words.join(' ')}" failed.`);
}

/** @param {string} command */
export const available = (command) => succeeds(command, ['--version'], { quiet: true });

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Installs Debian packages, where there is apt and the right to use it. @param {string[]} packages */
export function installDebian(...packages) {
  if (!available('apt-get')) return false;
  const [command, ...prefix] = process.getuid?.() === 0 ? ['env'] : ['sudo', 'env'];
  const apt = (/** @type {string[]} */ ...words) =>
    succeeds(command, [...prefix, 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...words]);
  console.error(`Installing ${packages.join(', ')} with apt-get.`);
  apt('update');
  return apt('install', '-y', '--no-install-recommends', ...packages);
}
