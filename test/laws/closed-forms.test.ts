import { describe, expect, it } from 'vitest';
import { driveMaterial } from '../../ts/node/index.js';
import { block, elastic, finite, hardening, YOUNG } from '../support/models.js';
import { expectNear, last, METHODS, solved } from '../support/solving.js';
import { hill, ply, swift } from './catalogue.js';

describe('a material point', () => {
  it.each([
    ['Swift', { swift }, (p) => 540 * (0.008 + p) ** 0.22],
    [
      'Voce',
      { yield: 300, voce: { saturation: 180, rate: 25 }, modulus: 400 },
      (p) => 480 - 180 * Math.exp(-25 * p) + 400 * p,
    ],
  ])('retraces %s in tension', async (_, plastic, curve) => {
    const { stress, strain } = await driveMaterial({ elastic, plastic }, [{ strain: { xx: 0.2 }, steps: 10 }]);
    const expected = strain.xx.map((total, step) => curve(total - stress.xx[step] / YOUNG));
    expectNear(stress.xx.slice(1), expected.slice(1), 1e-8);
  });

  it('follows the exponentials of Armstrong and Frederick through a reversal', async () => {
    const plastic = { yield: 200, kinematic: [{ modulus: 30_000, recall: 150 }] };
    const path = [0.01, -0.01].map((xx) => ({ strain: { xx }, steps: 1000 }));
    const { stress, plasticStrain: p } = await driveMaterial({ elastic, plastic }, path);
    const peak = 200 * (1 - Math.exp(-150 * p[1000]));
    const trough = -200 + (peak + 200) * Math.exp(-150 * (p[2000] - p[1000]));
    expectNear([stress.xx[1000], stress.xx[2000]], [200 + peak, trough - 200], 1e-3);
  });

  it.each([
    [0, hill.r0],
    [45, hill.r45],
    [90, hill.r90],
  ])('has its r-value at %s°', async (angle, r) => {
    const material = { elastic, plastic: { swift, hill }, orientation: { angle } };
    const { plasticStrainTensor } = await driveMaterial(material, [{ strain: { xx: 0.1 }, steps: 3 }]);
    expectNear(last(plasticStrainTensor.yy) / last(plasticStrainTensor.zz), r, 1e-8);
  });

  it('has the orthotropic compliance, along its axes and off them', async () => {
    const path = [{ stress: { xx: 1, xy: 1, yz: 1, xz: 1 }, steps: 1 }];
    const { strain } = await driveMaterial({ elastic: ply }, path);
    const expected = [1 / 140_000, -0.3 / 140_000, -0.25 / 140_000, 0.5 / 30_000, 0.5 / 20_000, 0.5 / 25_000];
    expectNear(Object.values(strain).map(last), expected, 1e-9);

    const turned = await driveMaterial({ elastic: ply, orientation: { angle: 30 } }, [{ stress: { xx: 1 }, steps: 1 }]);
    const [along, across, mixed] = [1 / 140_000, 1 / 60_000, 1 / 30_000 - 0.6 / 140_000];
    expectNear(last(turned.strain.xx), (9 * along + across + 3 * mixed) / 16, 1e-9);
    expectNear(last(turned.strain.xy), (Math.sqrt(3) * (3 * along - across - mixed)) / 16, 1e-9);
  });

  it('expands when free, and yields when held', async () => {
    const material = { ...hardening(200), expansion: 1e-5 };
    const free = await driveMaterial(material, [{ temperature: 300, steps: 3 }]);
    expectNear(free.strain.yy, [0, 0.001, 0.002, 0.003], 1e-9);
    const held = await driveMaterial(material, [{ temperature: 300, strain: { xx: 0 }, steps: 4 }]);
    expectNear(held.stress.xx, [0, -150, -200, -200, -200], 1e-9);
  });

  it('crosses a level stretch under stress, and stops at a stress that it cannot carry', async () => {
    const plastic = {
      table: [
        [0, 200],
        [0.02, 200],
        [0.12, 300],
      ],
    };
    const { status, plasticStrain } = await driveMaterial({ elastic, plastic }, [{ stress: { xx: 360 }, steps: 4 }]);
    expect(status).toBe('not-converged');
    expectNear(plasticStrain, [0, 0, 0, 0.09], 1e-8);
  });

  it.each([
    ['material.plastic.modulus', { yield: 200, modulus: -10 }, {}],
    [
      'material.plastic.table.1',
      {
        table: [
          [0, 300],
          [1e-4, 200],
        ],
      },
      {},
    ],
    ['material.plastic.voce', { yield: 200, voce: { saturation: -100, rate: 1e4 } }, {}],
    ['path.0.stress.xx', undefined, { strain: { xx: 1 }, stress: { xx: 1 } }],
    ['path.0.strain.yx', undefined, { strain: { yx: 1 } }],
  ])('refuses a fault at %s', async (key, plastic, leg) => {
    await expect(driveMaterial({ elastic, plastic }, [leg])).rejects.toMatchObject({ name: 'InputError', key });
  });
});

describe.each(METHODS)('a model solved by %s', (method) => {
  const solver = { method, tolerance: 1e-7 };

  it("turns Hill's axes with the material", async () => {
    // The corners go round by a quarter turn, and axis 1, now along y, is then stretched.
    const turn = (wave: string) => `${wave}(${Math.PI / 2} * min(t, 1))`;
    const supports = [
      { on: { point: [0, 0] }, fix: ['x', 'y'] },
      { on: { point: [1, 0] }, move: { x: 1 }, history: `${turn('cos')} - 1` },
      { on: { point: [1, 0] }, move: { y: 1 }, history: `${turn('sin')} + 0.1 * max(t - 1, 0)` },
      { on: { point: [0, 1] }, move: { y: 1 }, history: `${turn('cos')} - 1` },
      { on: { point: [1, 1] }, move: { y: 1 }, history: `${turn('sin')} + ${turn('cos')} - 1 + 0.1 * max(t - 1, 0)` },
    ];
    const probe = (component: string) => ({ quantity: 'plasticStrain', at: [0.5, 0.5], component });
    const { probes } = await solved({
      ...block([1, 1], [1, 1], { elastic, plastic: { swift, hill } }),
      space: 'plane-stress',
      supports,
      analysis: { ...finite(40), duration: 2 },
      solver,
      probes: { width: probe('xx'), thickness: probe('zz') },
    });
    expectNear(last(probes.width) / last(probes.thickness), hill.r0, 0.005);
  });

  it('puts materials in series, each with its own law and expansion', async () => {
    const soft = { ...hardening(100, 2000), on: { within: [[0.99], [2.01]] } };
    const { probes } = await solved({
      space: '1d',
      mesh: { box: { size: [2], cells: [4], element: 'bar2' } },
      materials: { stiff: { elastic, expansion: 1e-5 }, soft },
      supports: [{ on: ['xmin', 'xmax'], fix: ['x'] }],
      loads: [{ temperature: 500 }],
      analysis: { type: 'static', steps: 4 },
      solver,
      probes: { force: { quantity: 'reaction', on: 'xmin', component: 'x' } },
    });
    expectNear(last(probes.force), (0.005 + 100 / 2000) / (2 / YOUNG + 1 / 2000), 1e-5);
  });
});
