import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { define } from '../../ts/api/define.js';
import { Files } from '../../ts/io/files.js';
import { MOST_BYTES } from '../../ts/io/limits.js';
import { validateModel } from '../../ts/model/validate.js';
import { filesIn, solve } from '../../ts/node/index.js';
import { binaryStl, bytesOf, cubeFacets, sample } from '../support/files.js';
import { expectNear, solved } from '../support/solving.js';

const CONTENTS = {
  'part.msh': sample('tet4-41.msh'),
  'load.csv': '0,0\n1,2\nend of record\n',
  'test.csv': '0,0\n0.001,200\n0.1,300\n',
  'die.stl': binaryStl(cubeFacets(5, 6)),
};
const history = { file: 'load.csv' };
const elastic = { young: 200000, poisson: 0.3 };
const model = {
  mesh: { file: 'part.msh' },
  materials: { steel: { elastic } },
  supports: [{ on: 'left', fix: ['x', 'y', 'z'] }],
  loads: [{ bodyForce: [1, 0, 0], history }],
  probes: { reaction: { quantity: 'reaction', on: 'left', component: 'x' } },
};

/** A folder with the files, and beside it one file more. */
function folders() {
  const outer = mkdtempSync(join(tmpdir(), 'latin-'));
  onTestFinished(() => rmSync(outer, { recursive: true }));
  const inner = join(outer, 'job');
  mkdirSync(inner);
  for (const [name, content] of Object.entries(CONTENTS)) writeFileSync(join(inner, name), content);
  writeFileSync(join(outer, 'job.csv'), '0,0\n1,1\n');
  return { outer, inner };
}

describe('the files of a model', () => {
  it('are not read unless the caller allows it', async () => {
    await expect(solve(model)).rejects.toThrow(/load\.csv: .*readFile/);
  });

  it('come from readFile, and their warnings reach the result', async () => {
    const { probes, warnings } = await solved(model, { readFile: async (path) => bytesOf(CONTENTS[path]) });
    expectNear(probes.reaction, [0, -12], 1e-9);
    expect(warnings).toEqual([expect.stringMatching(/^loads\.0\.history\.file: load\.csv: .*line 3/)]);
  });

  it('are each read once, and leave no name in the definition', async () => {
    const readFile = vi.fn<(path: string) => Uint8Array>((path) => bytesOf(CONTENTS[path]));
    const hardening = { kinematic: [{ modulus: 1000, recall: 5 }], hill: { r0: 1, r45: 2, r90: 3 } };
    const rotate = { point: [0, 0, 0], axis: [0, 0, 1], angle: 1, history };
    const valid = validateModel({
      ...model,
      materials: { steel: { elastic, plastic: { tensileTest: { file: 'test.csv' }, ...hardening } } },
      tools: { die: { shape: { file: 'die.stl' }, move: [0, 0, 1], history, rotate } },
    });
    const { model: read, surfaces } = await define(valid, new Files(readFile));
    expect(readFile).toHaveBeenCalledTimes(4);
    expect(JSON.stringify(read)).not.toContain('.csv');
    expect(read.tools.die.rotate.history.flat()).toEqual([0, 0, 1, 2]);
    expect(read.materials.steel.plastic).toEqual({ ...hardening, table: expect.any(Array) });
    expect(surfaces.get('die').triangles).toHaveLength(36);
    expect(valid.loads[0].history).toEqual(history);
  });

  it('are named when readFile fails or gives no bytes', async () => {
    const failing = () => Promise.reject(new Error('not uploaded'));
    await expect(solve(model, { readFile: failing })).rejects.toThrow(/load\.csv: .*not uploaded/);
    await expect(solve(model, { readFile: () => '0,0' })).rejects.toThrow(/must give a Uint8Array/);
  });

  it('stay within the folder of filesIn', () => {
    const { outer, inner } = folders();
    symlinkSync(join(outer, 'job.csv'), join(inner, 'link.csv'));
    const readFile = filesIn(inner);
    expect(readFile('../job/load.csv')).toEqual(bytesOf(CONTENTS['load.csv']));
    for (const path of ['../job.csv', '../absent.csv', join(outer, 'job.csv'), 'link.csv']) {
      expect(() => readFile(path)).toThrow(/leaves the folder/);
    }
    expect(() => readFile('absent.csv')).toThrow(/absent\.csv: .*no such file/);
    expect(() => readFile('.')).toThrow(/a folder/);
  });

  it('are refused by their size', async () => {
    const { inner } = folders();
    truncateSync(join(inner, 'part.msh'), MOST_BYTES.mesh + 1);
    await expect(solve(model, { readFile: filesIn(inner) })).rejects.toThrow(/part\.msh: the file has 2001 MiB/);
    const readFile = () => new Uint8Array(MOST_BYTES.table + 1);
    await expect(solve(model, { readFile })).rejects.toThrow(/a table may have 64/);
  });

  it("are found from the model's file by the command, anywhere", () => {
    const { outer, inner } = folders();
    const loads = [{ bodyForce: [1, 0, 0], history: { file: '../job.csv' } }];
    writeFileSync(join(inner, 'model.json'), JSON.stringify({ ...model, loads }));
    const command = fileURLToPath(new URL('../../dist/node/latin.js', import.meta.url));
    const run = spawnSync(process.execPath, [command, 'run', 'job/model.json', '--json'], { cwd: outer });
    expectNear(JSON.parse(String(run.stdout)).probes.reaction, [0, -6], 1e-9);
  });
});
