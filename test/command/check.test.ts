import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { solveOn } from '../../ts/api/solve.js';
import { qualityOf } from '../../ts/mesh/quality.js';
import { openContext } from '../../ts/node/backends.js';
import { check, solve } from '../../ts/node/index.js';
import { boxOf } from '../mesh/support.js';
import { elastic, indentation } from '../support/models.js';

const cwd = fileURLToPath(new URL('../..', import.meta.url));
const latinCheck = (...flags) =>
  spawnSync(process.execPath, ['dist/node/latin.js', 'check', 'examples/indentation.yaml', ...flags], {
    cwd,
    encoding: 'utf8',
  });

const plane = (mesh, on = 'ymin') => ({
  space: 'plane-strain',
  mesh,
  materials: { metal: { elastic } },
  supports: [{ on, fix: ['x', 'y'] }],
  analysis: { steps: 1 },
});
const square = (cells) => plane({ box: { size: [1, 1], cells: [cells, cells], element: 'quad4' } });

describe('check', () => {
  it('foretells the sizes, the method and the results of a run', async () => {
    const [report, { stats, fields }] = [await check(indentation()), await solve(indentation(), { threads: 1 })];
    expect(report).toMatchObject({ unknowns: stats.unknowns, method: stats.method });
    const held = fields.flatMap(({ frames }) => frames).reduce((sum, frame) => sum + frame.byteLength, 0);
    expect(report.memory.results).toBeGreaterThan(held);
    expect(report.memory.results).toBeLessThan(1.5 * held);
  });

  it('refuses a mechanism, as a run does', async () => {
    const nodes = [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 2],
      [0, 2],
    ];
    const model = plane(
      {
        nodes,
        elements: {
          tri3: [
            [0, 1, 2],
            [2, 3, 4],
          ],
        },
      },
      {
        within: [
          [0, 0],
          [1, 0],
        ],
      },
    );
    await expect(check(model)).rejects.toThrow(/^supports: .*mechanism/);
  });

  it('prints a table, or JSON, or the fault with its line', { timeout: 30_000 }, () => {
    expect(latinCheck().stdout).toMatch(/1353 nodes, 1280 quad4[^]*memory +about [\d.]+ MiB[^]*xmin +41/);
    const report = JSON.parse(latinCheck('--json', '--backend', 'wasm', '--set', 'mesh.box.cells=[4, 10]').stdout);
    expect(report).toMatchObject({ backend: 'wasm', elements: { quad4: 40 }, sets: { ymax: { nodes: 5 } } });
    const refused = latinCheck(
      '--set',
      'mesh={ annulus: { radii: [1, 2], angle: 90, cells: [2, 2], element: quad4 } }',
    );
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/indentation.yaml:\d+: /) });
  });
});

describe('mesh quality', () => {
  it.each([
    ['bar2', 1, 1],
    ['quad8', 1, 1],
    ['hex8', 1, 1],
    ['hex20', 1, 1],
    ['tri6', Math.sqrt(2 / 3), Math.SQRT2],
    ['wedge6', Math.sqrt(2 / 3), Math.SQRT2],
    ['tet10', Math.sqrt(1 / 3), Math.sqrt(3)],
  ])('of a cube cut into %s', (element, jacobian, ratio) => {
    const { scaledJacobian, aspectRatio } = qualityOf(boxOf(element, { size: [2, 2, 2], cells: [2, 2, 2] }));
    expect(scaledJacobian.least).toBeCloseTo(jacobian, 9);
    expect(aspectRatio.greatest).toBeCloseTo(ratio, 9);
  });

  it("names the worst element by the user's number", () => {
    const mesh = { ...boxOf('quad4', { size: [2, 1], cells: [2, 1] }), elementNumbers: Float64Array.of(70, 90) };
    mesh.coordinates[10] += 1;
    expect(qualityOf(mesh).mostDistorted[0]).toMatchObject({
      element: 90,
      scaledJacobian: expect.closeTo(Math.SQRT1_2),
      aspectRatio: 2,
    });
  });
});

describe('a model that is too large', () => {
  const solveWithin = (bytes, model) => {
    const open = async (options) => ({ ...(await openContext(options)), memoryLimit: bytes, hostMemory: bytes });
    return solveOn({ openContext: open, pause: async () => {} }, model, { threads: 1 });
  };

  it('is refused before its mesh is made', async () => {
    await expect(check(square(3000), { backend: 'wasm' })).rejects.toThrow(
      /^mesh.box.cells: .* at least .*fewer cells/,
    );
  });

  it('is refused for its instants', async () => {
    const model = { ...square(40), analysis: { steps: 1e5 } };
    await expect(solveWithin(2 ** 30, model)).rejects.toThrow(/^analysis.steps: .*fewer instants/);
  });

  it('is refused just past its estimate, and solved just within', async () => {
    const { total } = (await check(square(40))).memory;
    await expect(solveWithin(total - 1, square(40))).rejects.toThrow(/^mesh.box.cells: .* about /);
    expect((await solveWithin(total, square(40))).status).toBe('converged');
  });
});
