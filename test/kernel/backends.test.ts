import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { loadAddon } from '../../ts/node/backends.js';
import { indentation } from '../support/models.js';
import { expectNear, METHODS, solved } from '../support/solving.js';

afterEach(() => vi.unstubAllEnvs());

describe.each(METHODS)('%s', (method) => {
  it.each([[[7, 9]], [[3, 5, 3]]])('agrees between WASM and every instruction set on %j cells', async (cells) => {
    const model = { ...indentation({ cells }), solver: { method, tolerance: 1e-8 } };
    const portable = await solved(model, { backend: 'wasm' });
    for (const instructionSet of loadAddon().instructionSets) {
      vi.stubEnv('LATIN_INSTRUCTION_SET', instructionSet);
      const native = await solved(model, { backend: 'native' });
      expectNear(native.probes.force, portable.probes.force, 1e-6, instructionSet);
      expectNear(native.field('stress'), portable.field('stress'), 1e-5, instructionSet);
    }
  });

  it.each([[[32, 40]], [[8, 10, 8]]])('gives the same bits for 1, 2 and 3 threads on %j cells', async (cells) => {
    const model = { ...indentation({ cells, steps: 3, depth: 1.5 }), solver: { method } };
    const alone = await solved(model, { backend: 'native', threads: 1 });
    for (const threads of [2, 3]) {
      const shared = await solved(model, { backend: 'native', threads });
      expect(shared.probes).toEqual(alone.probes);
      expectNear(shared.field('stress'), alone.field('stress'), 0);
    }
  });
});

// The linker keeps one copy of a weak symbol. If that is the AVX-512 one, older processors crash.
it.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'shares no weak symbol between instruction sets',
  () => {
    const objects = fileURLToPath(new URL('../../build/native/CMakeFiles', import.meta.url));
    const symbols = ['baseline', 'avx2', 'avx512'].flatMap((level) => {
      const folder = join(objects, `${level}.dir`);
      const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.o'));
      expect(files).not.toHaveLength(0);
      const listing = execFileSync('nm', ['--defined-only', ...files], { cwd: folder, encoding: 'utf8' });
      return [...new Set(listing.match(/(?<= W )\S+/g))];
    });
    expect(symbols.filter((symbol, index) => symbols.indexOf(symbol) !== index)).toEqual([]);
  },
);
