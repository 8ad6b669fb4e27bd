import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { indentation } from '../support/models.js';
import { expectNear, last, solved } from '../support/solving.js';
import { pixelsOf, useBrowser } from './browser.js';

const COMMAND = [fileURLToPath(new URL('../../dist/node/latin.js', import.meta.url)), 'playground', '--port'];
const open = useBrowser();
let server: ChildProcessWithoutNullStreams;
let address: string;

beforeAll(async () => {
  server = spawn(process.execPath, [...COMMAND, '0']);
  address = /http\S+/.exec(String(await once(server.stdout, 'data')))![0];
}, 60_000);
afterAll(() => void server.kill());

describe('the playground', () => {
  it('serves its own files on loopback, and nothing else', async () => {
    const statusOf = async (path: string, method = 'GET') => (await fetch(address + path, { method })).status;
    expect(new URL(address).hostname).toBe('127.0.0.1');
    for (const path of ['', 'binaries/latin.wasm', 'examples/spike-die.stl']) expect(await statusOf(path)).toBe(200);
    for (const path of ['package.json', 'dist/index.js', 'examples/', 'examples/..%2Fpackage.json']) {
      expect(await statusOf(path)).toBe(404);
    }
    expect(await statusOf('', 'POST')).toBe(405);
  });

  it('reports a port that is taken or is no number', () => {
    for (const [port, message] of [
      [new URL(address).port, 'is in use'],
      ['many', 'expected a whole number'],
    ]) {
      const { status, stderr } = spawnSync(process.execPath, [...COMMAND, port], { encoding: 'utf8', timeout: 30_000 });
      expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    }
  });

  it('solves an edited model in a worker, with the whole process at each iteration', async () => {
    const page = await open(address);
    const force = async () => Number((await page.textContent('.probes output'))!.replace('−', '-'));
    const solveText = async (text: string) => {
      await page.getByLabel('Model').fill(text);
      await page.getByRole('button', { name: 'Solve' }).click();
    };

    await solveText('title: A slip\nspace: plain-strain\n');
    expect(await page.getByRole('alert').textContent()).toMatch(/^Line 2: space/);
    expect(await page.locator('.viewer').isVisible()).toBe(false);

    const model = { ...indentation(), title: 'Edited' };
    await solveText(JSON.stringify(model));
    await page.locator('header:has-text("Edited") .status.converged').waitFor();
    const answer = await force();
    expectNear(answer, last((await solved(model)).probes.force), 5e-3);
    expect((await pixelsOf(page)).bands.filter((pixels) => pixels > 20).length).toBeGreaterThan(5);

    await page.getByLabel('Iteration').fill('0');
    await page.getByText('Iteration 1 ·').waitFor();
    expect(await page.textContent('.clock')).toBe('t = 1');
    expect(await force()).not.toBe(answer);
  });
});
