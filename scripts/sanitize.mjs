// Builds the addon and the C++ tests under sanitizers, and runs them with the tests that reach the kernels.
//   node scripts/sanitize.mjs [address,undefined | thread]
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { root, run } from './lib/project.mjs';

const sanitizers = process.argv[2] ?? 'address,undefined';
const folder = `build/sanitize-${sanitizers.replaceAll(',', '-')}`;
const runtime = (/** @type {string} */ name) =>
  execFileSync('c++', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();

run('node', ['scripts/build.mjs']);
run('cmake-js', ['configure', '--out', folder, '--log-level', 'error', '--debug', `--CDLATIN_SANITIZE=${sanitizers}`]);
run('cmake', ['--build', folder, '-j', `${availableParallelism()}`, '--target', 'latin', 'sparse_test']);
run(join(root, folder, 'sparse_test'), []);

// Node itself is not instrumented, so the runtime is loaded ahead of it, and what Node leaves allocated is no leak of ours.
const preload = [runtime(sanitizers === 'thread' ? 'libtsan.so' : 'libasan.so'), runtime('libstdc++.so')].join(':');
const environment = [
  `LD_PRELOAD=${preload}`,
  'ASAN_OPTIONS=detect_leaks=0',
  `LATIN_ADDON=${join(root, folder, 'Debug/latin.node')}`,
];
const tests = ['kernel', 'sparse', 'elements', 'dies', 'laws/suite', 'static/agreement', 'static/closed-forms'];
run('env', [
  ...environment,
  process.execPath,
  'node_modules/vitest/vitest.mjs',
  'run',
  '--testTimeout=900000',
  ...tests.map((name) => `test/${name}`),
]);
