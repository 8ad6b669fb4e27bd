import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { loadResult, solve } from '../../ts/node/index.js';
import { latinIn, scratchFolder, startLatinIn } from '../support/built.js';
import { pressing, relativeDifference } from '../support/pressing.js';

const MODEL = pressing([16, 16], 80);
const RUN = ['run', 'model.json', '--out', 'out', '--json'];

function folderWith(model) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'model.json'), JSON.stringify(model));
  return folder;
}

async function stopMidway(folder, signal, flags: string[] = []) {
  const { child, ended } = startLatinIn(folder, [...RUN, '--checkpoint', '0', ...flags]);
  await vi.waitUntil(() => existsSync(join(folder, 'out/unfinished/checkpoint')), { timeout: 60_000, interval: 5 });
  child.kill(signal);
  return ended;
}

const snapshot = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);

async function expectResumes(folder, model) {
  const resumed = latinIn(folder, [...RUN, '--resume']);
  expect([resumed.status, resumed.stderr]).toEqual([0, '']);
  const [saved, whole] = [await loadResult(join(folder, 'out/result.latin')), await solve(model)];
  expect(saved.time).toEqual(whole.time);
  for (const name of ['force', 'work'])
    expect(relativeDifference(saved.probes[name], whole.probes[name])).toBeLessThan(1e-3);
  for (const time of [0.0125, 1])
    expect(
      relativeDifference(saved.field('displacement', { time }), whole.field('displacement', { time })),
    ).toBeLessThan(1e-3);
  const files = readdirSync(join(folder, 'out'));
  expect(files.filter((name) => name.endsWith('.vtu'))).toHaveLength(81);
  expect(files).not.toContain('unfinished');
}

describe('an unfinished run', () => {
  it('keeps its converged steps on Ctrl-C, and resumes to the same answer', async () => {
    const folder = folderWith(MODEL);
    expect(await stopMidway(folder, 'SIGINT')).toBe(130);
    const { status, time } = await loadResult(join(folder, 'out/result.latin'));
    expect([status, time.length > 1, time.length < 81]).toEqual(['not-converged', true, true]);
    await expectResumes(folder, MODEL);
  });

  it.each(['auto', 'newton'])('resumes after it is killed, with method %s', async (method) => {
    const model = { ...MODEL, solver: { method } };
    const folder = folderWith(model);
    expect(await stopMidway(folder, 'SIGKILL')).toBe('SIGKILL');
    await expectResumes(folder, model);
  });

  it('is not resumed with another model or other kernels, and stays resumable', async () => {
    const folder = folderWith(MODEL);
    await stopMidway(folder, 'SIGKILL');
    expect(latinIn(folder, [...RUN, '--resume', '--set', 'tools.die.friction=0.2'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/another model/),
    });
    expect(latinIn(folder, [...RUN, '--resume', '--backend', 'wasm'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--backend native/),
    });
    await expectResumes(folder, MODEL);
  });
});

it('leaves an earlier result as it was when the new one cannot be written', () => {
  const folder = folderWith(pressing());
  expect(latinIn(folder, RUN).status).toBe(0);
  const earlier = snapshot(join(folder, 'out'));
  // A limit on the size of files fails a write halfway, as a full disk does.
  const failed = latinIn(folder, [...RUN, '--set', 'tools.die.friction=0.3'], '-f 40');
  expect([failed.status, JSON.parse(failed.stdout).status]).toEqual([2, 'converged']);
  expect(failed.stderr).toMatch(/cannot write to out/);
  expect(snapshot(join(folder, 'out'))).toEqual(earlier);
});

it('refuses a place that cannot be a folder before it solves', () => {
  const failed = latinIn(folderWith(pressing()), ['run', 'model.json', '--out', 'model.json/out', '--json']);
  expect(failed).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/cannot write/) });
});

it('starts from the saved result of another run', () => {
  const folder = folderWith(pressing());
  const cold = JSON.parse(latinIn(folder, RUN).stdout);
  const warm = JSON.parse(latinIn(folder, [...RUN, '--start', 'out/result.latin']).stdout);
  expect(warm.stats.solves).toBeLessThan(cold.stats.solves / 2);
  expect(relativeDifference(warm.probes.force, cold.probes.force)).toBeLessThan(1e-3);
});

it('writes the report again from the saved result alone', () => {
  const folder = folderWith(pressing());
  latinIn(folder, RUN);
  expect(latinIn(folder, ['report', 'out/result.latin', 'again.html']).status).toBe(0);
  expect(readFileSync(join(folder, 'again.html'), 'utf8')).toContain('<title>Pressing</title>');
  expect(latinIn(folder, ['report', 'model.json'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not a saved/),
  });
});
