import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import * as portable from '../../ts/index.js';
import { driveMaterial, solve } from '../../ts/node/index.js';
import { elastic, indentation } from '../support/models.js';
import { BACKENDS, expectNear, last, solved } from '../support/solving.js';
import { exampleLaw, isolateCache, readFile, TABLE } from './catalogue.js';

const cache = isolateCache();

/** Its body starts on line 5. */
const lawWith = (body: string, top = '') => `import { Point, Tensor, Variable, parameter } from 'latin-fem/law';
const young = parameter('young'); ${top}
export function update(point: Point): void {
  point.stress = point.stress.plus(point.strainIncrement, young);
  ${body}
}`;

const custom = (parameters: object = { young: 1000 }) => ({ custom: { file: 'law.ts', parameters } });
const reading = (source: string) => ({ readFile: () => new TextEncoder().encode(source) });
const pressed = (metal, cells = [4, 5]) => ({ ...indentation({ cells, depth: 2, steps: 3 }), materials: { metal } });
const PULL = [{ strain: { xx: 0.01 }, steps: 2 }];

describe('a custom law', () => {
  it.each(BACKENDS)('matches its built-in twin in an indentation on %s', async (backend) => {
    const found = await solved(pressed(exampleLaw), { backend, readFile });
    const expected = await solved(pressed({ elastic, plastic: { table: TABLE } }), { backend });
    expectNear(found.probes.force, expected.probes.force, 1e-4);
  });

  it('does not depend on the number of threads', async () => {
    const model = pressed(exampleLaw, [20, 20]);
    const [one, three] = [await solved(model, { readFile }), await solved(model, { readFile, threads: 3 })];
    expect(three.probes).toEqual(one.probes);
  });

  it('sees the time step, the temperature and its own variables, and may allocate', async () => {
    const body = `const scratch = new Float64Array(10000);
      scratch[0] = point.timeStep * point.temperature;
      dose.value += scratch[0];
      point.plasticStrain = dose.value;`;
    const path = [{ temperature: 10, duration: 4, steps: 1000 }];
    const { plasticStrain } = await driveMaterial(
      custom(),
      path,
      reading(lawWith(body, 'const dose = new Variable();')),
    );
    expectNear(last(plasticStrain), 20 * 1.001, 1e-12);
  });

  it.each([
    [{}, /needs the parameter "young"/],
    [{ yuong: 1 }, /Is "yuong" meant/],
    [[], /entry 1 of the list/],
    [[1, 2], /no use for 2 parameters/],
    [{ young: 1, extra: 2 }, /parameters\.extra: the law has no such parameter/],
    [{ young: 0 }, /not stiff/],
  ])('refuses the parameters %j', async (parameters, message) => {
    await expect(driveMaterial(custom(parameters), PULL, reading(lawWith('')))).rejects.toThrow(message);
  });

  it.each([
    [lawWith('point.stres = 1;'), /custom\.file: law\.ts:5: .*stres/],
    ['export const nothing = 1;', /export function update/],
    [`import { x } from './other';\n${lawWith('')}`, /law\.ts:1: .*one file/],
    [lawWith('point.plasticStrain = Math.random();'), /pure function/],
  ])('explains a fault in its source (%#)', async (source, message) => {
    await expect(driveMaterial(custom(), PULL, reading(source))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  describe.each(BACKENDS)('that fails on %s', (backend) => {
    const failures = `if (point.stress.mises() < 1) return;
      if (mode === 0) throw new Error('too much');
      if (mode === 1) unreachable();
      if (mode === 2) point.stress = new Tensor(NaN);`;
    const options = { backend, threads: 2, ...reading(lawWith(failures, "const mode = parameter('mode');")) };

    it.each([
      [0, /too much \(line 6\)/],
      [1, /unreachable/],
      [2, /not finite/],
    ])('in way %s gives a clean error, and the next solve works', async (mode, message) => {
      await expect(solve(pressed(custom([1000, mode])), options)).rejects.toMatchObject({
        code: 'law',
        message: expect.stringMatching(message),
      });
      await solved(pressed(custom([1000, 3])), options);
    });
  });
});

describe('compiled laws', () => {
  it('run where there is no compiler, as a module or as bytes', async () => {
    const output = join(cache, 'ahead.wasm');
    execFileSync(process.execPath, ['dist/node/latin.js', 'compile', 'examples/von-mises-law.ts', output]);
    const bytes = readFileSync(output);
    const material = { custom: { ...exampleLaw.custom, file: 'law.wasm' } };
    const wasm = new WebAssembly.Module(readFileSync('binaries/latin.wasm'));
    const expected = await driveMaterial(exampleLaw, PULL, { backend: 'wasm', readFile });
    const laws = { 'law.wasm': new WebAssembly.Module(bytes) };
    expect(await portable.driveMaterial(material, PULL, { wasm, laws })).toEqual(expected);
    expect(await portable.driveMaterial(material, PULL, { wasm, readFile: () => bytes })).toEqual(expected);
    await expect(portable.driveMaterial(exampleLaw, PULL, { wasm, readFile })).rejects.toThrow(/latin compile/);
    await expect(portable.driveMaterial(material, PULL, { wasm, laws: { 'law.wasm': wasm } })).rejects.toThrow(
      /not a law/,
    );
  });

  it('are refused in another format', async () => {
    // A module whose only content is the exported constant FORMAT = 9.
    const sections = [6, 6, 1, 0x7f, 0, 0x41, 9, 0x0b, 7, 10, 1, 6, ...Buffer.from('FORMAT'), 3, 0];
    const bytes = Uint8Array.of(0, ...Buffer.from('asm'), 1, 0, 0, 0, ...sections);
    await expect(driveMaterial(custom(), PULL, { readFile: () => bytes })).rejects.toThrow(/format 9/);
  });

  it('are kept on disk, and survive a cache that is corrupt or cannot be written', async () => {
    const pull = async (folder: string) => {
      vi.stubEnv('LATIN_CACHE', folder);
      vi.resetModules();
      const fresh = await import('../../ts/node/index.js');
      return last((await fresh.driveMaterial(custom(), PULL, reading(lawWith('')))).stress.xx);
    };
    const folder = join(cache, 'own');
    expect(await pull(folder)).toBeCloseTo(10);
    const entry = join(folder, readdirSync(folder)[0]);
    writeFileSync(entry, 'spoilt');
    expect(await pull(folder)).toBeCloseTo(10);
    expect(WebAssembly.validate(readFileSync(entry))).toBe(true);
    expect(await pull(join(entry, 'below-a-file'))).toBeCloseTo(10);
  });
});
