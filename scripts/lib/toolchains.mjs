import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { addToPath, available, installDebian, root, succeeds } from './project.mjs';

const EMSDK_VERSION = '3.1.74';
const OWN_EMSDK = join(root, '.emsdk');

export function findCmake({ install = false } = {}) {
  return available('cmake') || (install && installDebian('cmake', 'make'));
}

export function findCompiler({ install = false } = {}) {
  // cmake-js finds Visual Studio by itself.
  if (process.platform === 'win32') return true;
  return available(process.env.CXX ?? 'c++') || (install && installDebian('g++', 'make'));
}

function useEmsdk(folder = process.env.EMSDK) {
  const tools = folder && join(folder, 'upstream', 'emscripten');
  if (!tools || !existsSync(tools)) return false;
  addToPath(tools);
  return available('emcc');
}

function installEmsdk() {
  console.error(`emcc is missing: installing emsdk ${EMSDK_VERSION} in .emsdk.`);
  const source = 'https://github.com/emscripten-core/emsdk.git';
  const emsdk = join(OWN_EMSDK, 'emsdk');
  rmSync(OWN_EMSDK, { recursive: true, force: true });
  return (
    succeeds('git', ['clone', '--depth=1', `--branch=${EMSDK_VERSION}`, source, OWN_EMSDK], { timeout: 60_000 }) &&
    succeeds(emsdk, ['install', EMSDK_VERSION]) &&
    succeeds(emsdk, ['activate', EMSDK_VERSION]) &&
    useEmsdk(OWN_EMSDK)
  );
}

/** Takes emcc from PATH or from emsdk. With `install`, adds a pinned emsdk or else Debian's emscripten. */
export function findEmscripten({ install = false } = {}) {
  if (available('emcc') || useEmsdk() || useEmsdk(OWN_EMSDK)) return true;
  return install && (installEmsdk() || installDebian('emscripten'));
}
