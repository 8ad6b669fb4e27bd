import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { define } from '../../ts/api/define.js';
import { Files } from '../../ts/io/files.js';
import { validateModel } from '../../ts/model/validate.js';
import { BAR, convert, HELD_BAR, MATERIAL, runDeck, SECTION, step } from '../support/decks.js';
import { expectRobust, FUZZ_TIMEOUT } from '../support/fuzz.js';

const near = (values) => values.map((value) => expect.closeTo(value, 4));
const PULL = step('*CLOAD\nEND, 1, 100');
const AMPLITUDES = '*AMPLITUDE, NAME=PEAK\n0, 0, 0.5, 2, 1, 1\n*AMPLITUDE, NAME=ALL, TIME=TOTAL TIME\n0, 0, 2, 4\n';
const ASSEMBLY = `*Part, name=P\n${BAR}${SECTION}*End Part\n*Assembly\n*Instance, name=A, part=P\n*End Instance
*Instance, name=B, part=P\n0, 9, 0\n*End Instance\n*Nset, nset=END\nB.END\n*Nset, nset=ROOT\nA.ROOT, B.ROOT
*End Assembly\n${MATERIAL}*Boundary\nROOT, PINNED\n${step('*Dload\nB.2, P4, -50\n*Dsload\nA.TIP, P, 10')}`;

describe('a deck', () => {
  it.each([
    [
      'adds forces within a step, and replaces them in the next',
      [step('*CLOAD\nEND, 1, 60\nEND, 1, 40'), step('*CLOAD\nEND, 1, 20')],
      [0.25, 0.5, 0.3, 0.1],
    ],
    ['ramps off what OP=NEW removes', [PULL, step('*CLOAD, OP=NEW')], [0.25, 0.5, 0.25, 0]],
    [
      'holds an amplitude of step time afterwards',
      [step('*CLOAD, AMPLITUDE=peak\nEND, 1, 100'), step('')],
      [1, 0.5, 0.5, 0.5],
    ],
    ['follows an amplitude of total time', [step('*CLOAD, AMPLITUDE=ALL\nEND, 1, 100'), step('')], [0.5, 1, 1.5, 2]],
    ['jumps with AMPLITUDE=STEP', [step('*CLOAD\nEND, 1, 100', ', AMPLITUDE=STEP')], [0.5, 0.5]],
    ['loads a repeated node twice', ['*NSET, NSET=TWICE\nEND, END\n', step('*CLOAD\nTWICE, 1, 100')], [0.5, 1]],
    [
      'replaces the pressure of a face',
      [step('*DLOAD\n2, P4, 10'), step('*DSLOAD\nTIP, P, 30')],
      [-0.05, -0.1, -0.2, -0.3],
    ],
    ['weighs by density', [step('*DLOAD\nBAR, GRAV, 3, 2, 0, 0')], [0.15, 0.3]],
    [
      'ramps a displacement from its last total',
      [step('*BOUNDARY\nEND, 1, 1, 1'), step('*BOUNDARY\nEND, 1, , 3')],
      [0.5, 1, 2, 3],
    ],
    ['freezes nodes with FIXED', [PULL, step('*BOUNDARY, FIXED\nEND, 1\n*CLOAD, OP=NEW')], [0.25, 0.5, 0.5, 0.5]],
    [
      'ramps a node that was free to a total displacement, and on from there',
      [PULL, step('*BOUNDARY\nEND, 1, 1, 1.5'), step(''), step('*BOUNDARY\nEND, 1, 1, 0.5')],
      [0.25, 0.5, 1, 1.5, 1.5, 1.5, 1, 0.5],
    ],
    [
      'pushes a frozen node back to zero',
      [PULL, step('*BOUNDARY, FIXED\nEND, 1, 1'), step('*BOUNDARY\nEND, 1, 1')],
      [0.25, 0.5, 0.5, 0.5, 0.25, 0],
    ],
    ['lets a support go', [step('*BOUNDARY\nEND, 1, 1, 1'), step('*BOUNDARY, OP=NEW\nROOT, 1, 6')], [0.5, 1, 0, 0]],
  ])('%s', async (_, steps, expected) => {
    const { probes } = await runDeck(HELD_BAR + AMPLITUDES + steps.join(''));
    expect([...probes.end_ux]).toEqual(near([0, ...expected]));
  });

  it('makes a table of many different forces', async () => {
    const forces = [2, 3, 5, 6, 8, 9, 11, 12, 1].map((node) => `${node}, 1, ${node}`).join('\n');
    const { model, probes } = await runDeck(HELD_BAR + step(`*CLOAD\n${forces}`));
    expect(model.loads).toEqual([{ forcesByNode: expect.arrayContaining([[12, 12, 0, 0]]) }]);
    expect(probes.root_rfx.at(-1)).toBeCloseTo(-57);
  });

  it('gives no reaction on a printed set that nothing holds', async () => {
    const { probes } = await runDeck(HELD_BAR + step('*CLOAD\nEND, 1, 1'));
    expect([...probes.end_rfx]).toEqual([0, 0, 0]);
  });

  it('tells apart instances with the same numbers', async () => {
    const { probes } = await runDeck(ASSEMBLY);
    expect([probes.end_ux.at(-1), probes.root_rfx.at(-1)]).toEqual(near([0.5, -320]));
  });

  it.each([
    ['CPS4', '0.5', 1],
    ['CPE4R', '2', 4],
    ['CAX4', ',', 8 * Math.PI],
  ])('gives %s its section', async (type, size, area) => {
    const { probes } =
      await runDeck(`*NODE\n1, 1, 0\n2, 3, 0\n3, 3, 2\n4, 1, 2\n*ELEMENT, TYPE=${type}, ELSET=BAR\n1, 1, 2, 3, 4
*NSET, NSET=ROOT\n1, 2\n*NSET, NSET=END\n3, 4\n${MATERIAL}${SECTION}${size}\n*BOUNDARY\nROOT, 1, 3\n${step('*DLOAD\n1, P3, 10')}`);
    expect([probes.end_uy.at(-1), probes.root_rfy.at(-1)]).toEqual(near([-0.02, 10 * area]));
  });

  it('gives bars their area', async () => {
    const { probes } =
      await runDeck(`*NODE, NSET=ROOT\n1, 0\n*NODE, NSET=END\n2, 10\n*ELEMENT, TYPE=T3D2, ELSET=BAR\n1, 1, 2
${MATERIAL}${SECTION}4\n*BOUNDARY\nROOT, 1, 3\nEND, 2, 3\n${PULL}`);
    expect(probes.end_ux.at(-1)).toBeCloseTo(0.25, 6);
  });

  it('turns engineering constants by their orientation', async () => {
    const orthotropic = '*ELASTIC, TYPE=ENGINEERING CONSTANTS\n9000, 500, 100, 0, 0, 0, 70, 80\n90';
    const deck = HELD_BAR.replace('*ELASTIC\n1000, 0', orthotropic).replace('L=RESIN', 'L=RESIN, ORIENTATION=PLY');
    const { probes } = await runDeck(`${deck}*ORIENTATION, NAME=PLY\n1, 0, 0, 1, 1, 0\n3, 90\n${PULL}`);
    expect(probes.end_ux.at(-1)).toBeCloseTo(1, 6);
  });

  it('gives linear kinematic hardening its Bauschinger effect', async () => {
    const bar = `*NODE, NSET=ROOT\n1, 0\n*NODE, NSET=END\n2, 10\n*ELEMENT, TYPE=T3D2, ELSET=BAR\n1, 1, 2\n${MATERIAL}`;
    const plastic = `*PLASTIC, HARDENING=KINEMATIC\n10, 0\n110, 1\n${SECTION}*BOUNDARY\nROOT, 1, 3\nEND, 2, 3\n`;
    const { probes } = await runDeck(bar + plastic + step('*CLOAD\nEND, 1, 15') + step('*CLOAD\nEND, 1, -10'));
    expect(probes.end_ux[2]).toBeCloseTo(0.65, 2);
    expect(probes.end_ux[4]).toBeCloseTo(-0.1, 2);
  });

  it('follows a smooth step', async () => {
    const amplitude = '*AMPLITUDE, NAME=EASE, DEFINITION=SMOOTH STEP\n0, 0, 2, 1\n';
    const { probes } = await runDeck(HELD_BAR + amplitude + step('*BOUNDARY, AMPLITUDE=EASE\nEND, 1, 1, 1'));
    expect([...probes.end_ux]).toEqual(near([0, 53 / 512, 0.5]));
  });

  it('presses only the outside of a surface without face labels', async () => {
    const { probes } = await runDeck(`${HELD_BAR}*SURFACE, NAME=SKIN\n2,\n${step('*DSLOAD\nSKIN, P, 10')}`);
    expect(probes.root_rfx.at(-1)).toBeCloseTo(80, 6);
  });

  it('warns of output keywords', async () => {
    expect((await convert(HELD_BAR + step('*EL FILE\nS'))).warnings).toEqual([expect.stringContaining('*EL FILE')]);
  });

  it.each([
    [`${HELD_BAR}*EQUATION\n${PULL}`, /^job.inp:31: \*EQUATION is not supported/],
    [HELD_BAR + step('*CLOAD, FOLLOWER\nEND, 1, 1'), /:34: the parameter FOLLOWER/],
    [HELD_BAR + step('*CLOAD\nEND, 5, 1'), /:35: .*1 to 3/],
    [HELD_BAR + step('*DLOAD\n1, P4, 1'), /face 4 of element 1 is not on the outside/],
    [HELD_BAR + AMPLITUDES + PULL + step('*BOUNDARY, AMPLITUDE=PEAK\nEND, 1, 1, 2'), /free in an earlier step/],
    [HELD_BAR + PULL + step('', ', NLGEOM'), /NLGEOM cannot change/],
    [HELD_BAR.replace('1000, 0', '1000, 0, 20\n900, 0, 80') + PULL, /:26: .*temperature/],
    [HELD_BAR.replace('1000, 0', '1000, 0.6') + PULL, /:24: materials.RESIN.elastic.poisson/],
    [BAR + PULL, /:14: element 1 has no section/],
  ])('refuses fault %# with its line', async (deck, message) => {
    await expect(convert(deck)).rejects.toThrow(message);
  });

  it('gives a model or an input error when damaged', { timeout: FUZZ_TIMEOUT }, async () => {
    const steps =
      step('*CLOAD, AMPLITUDE=PEAK\nEND, 1, 9\n*BOUNDARY\n3, 2, 2, 1') + step('*DLOAD\nBAR, GRAV, 1, 0, 0, 1');
    await expectRobust(
      [ASSEMBLY, HELD_BAR.replace('*DENSITY', '*PLASTIC\n9, 0\n12, 1\n*DENSITY') + AMPLITUDES + steps],
      async ({ bytes }) => define(validateModel((await convert(bytes)).model), new Files(() => bytes)),
      ({ mesh }) => expect(mesh.coordinates.every(Number.isFinite)).toBe(true),
    );
  });
});

it('latin convert writes a model with the result of the deck, and spares the deck', { timeout: 30_000 }, () => {
  const cwd = mkdtempSync(join(tmpdir(), 'latin-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const command = fileURLToPath(new URL('../../dist/node/latin.js', import.meta.url));
  const latin = (...words) => spawnSync(process.execPath, [command, ...words], { cwd, encoding: 'utf8' });
  const probesOf = (path) => JSON.parse(latin('run', path, '--json').stdout).probes;
  writeFileSync(join(cwd, 'job.inp'), ASSEMBLY);
  symlinkSync('job.inp', join(cwd, 'link.yaml'));
  expect(latin('convert', 'job.inp', 'far/away/model.yaml').status).toBe(0);
  expect(probesOf('far/away/model.yaml')).toEqual(probesOf('job.inp'));
  expect(latin('convert', 'job.inp', 'link.yaml').status).toBe(2);
  expect(readFileSync(join(cwd, 'job.inp'), 'utf8')).toBe(ASSEMBLY);
});
