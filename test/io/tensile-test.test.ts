import { describe, expect, it } from 'vitest';
import { readTensileTest } from '../../ts/io/tensile-test/read.js';
import { tableFunction } from '../../ts/model/history.js';
import { inputFile, randomNumbers } from '../support/files.js';
import { expectNear, solved } from '../support/solving.js';

const YOUNG = 200000;
const RECORD = [
  [0, 0],
  [0.001, 200],
  [0.00125, 250],
  [0.01, 275],
  [0.05, 350],
  [0.1, 400],
  [0.2, 436],
  [0.3, 380],
];

const csv = (rows, heading = 'strain,stress') => `${heading}\n${rows.join('\n')}\n`;

function read(rows, heading?) {
  const file = inputFile('test.csv', csv(rows, heading));
  return { table: readTensileTest(file, YOUNG), warnings: file.warnings.join() };
}

describe('a tensile test', () => {
  const { table } = read(RECORD);

  it('comes back when a bar is pulled', async () => {
    const { probes } = await solved(
      {
        mesh: { box: { size: [1, 1, 1], cells: [1, 1, 1], element: 'hex8' } },
        materials: { steel: { elastic: { young: YOUNG, poisson: 0.3 }, plastic: { tensileTest: { file: 'a.csv' } } } },
        supports: [
          ...['x', 'y', 'z'].map((axis) => ({ on: `${axis}min`, fix: [axis] })),
          { on: 'xmax', move: { x: 0.2 } },
        ],
        analysis: { kinematics: 'finite', steps: 200 },
        solver: { method: 'newton', tolerance: 1e-9 },
        probes: { force: { quantity: 'reaction', on: 'xmax', component: 'x' } },
      },
      { readFile: () => Buffer.from(csv(RECORD)) },
    );
    expectNear(
      [10, 50, 100, 200].map((step) => probes.force[step]),
      [275, 350, 400, 436],
      1e-6,
    );
  });

  it('runs from yield to necking', () => {
    expectNear(table[0], [0, 250 * 1.00125], 1e-12);
    expectNear(table.at(-1), [Math.log(1.2) - (436 * 1.2) / YOUNG, 436 * 1.2], 1e-12);
  });

  it.each([
    ['strain headed %', RECORD.map(([strain, stress]) => [100 * strain, stress]), 'strain (%),stress', /^$/],
    ['no origin', RECORD.slice(2), undefined, /^$/],
    ['slack', RECORD.map(([strain, stress]) => [strain + 0.003, stress]), undefined, /slack/],
    [
      'a soft machine',
      RECORD.map(([strain, stress]) => [strain + stress / YOUNG, stress]),
      undefined,
      /slope is 100000/,
    ],
    ['an unloading loop', RECORD.toSpliced(5, 0, [0.04825, 0], [0.049, 150]), undefined, /^$/],
  ])('is the same with %s', (_, rows, heading, warning) => {
    const changed = read(rows, heading);
    for (const column of [0, 1]) {
      const pick = (row) => row[column];
      expectNear(changed.table.map(pick), table.map(pick), 1e-9);
    }
    expect(changed.warnings).toMatch(warning);
  });

  it('takes the plateau after an upper yield point, even one above the tensile strength', () => {
    const dropped = read([
      [0, 0],
      [0.0015, 300],
      [0.0016, 250],
      [0.02, 250],
      [0.1, 290],
      [0.2, 280],
    ]);
    expectNear(dropped.table[0][1], 250, 0.01);
    expectNear(dropped.table.at(-1)[1], 290 * 1.1, 1e-9);
    expect(dropped.warnings).toMatch(/upper yield point/);
  });

  it.each([1, 2, 3, 4, 5])('recovers a law from a dense and noisy record, seed %i', (seed) => {
    const random = randomNumbers(seed);
    const law = (plastic) => 540 * (0.008 + plastic) ** 0.22;
    const states = [
      ...Array.from({ length: 200 }, (_, row) => [0, (law(0) * row) / 200]),
      ...Array.from({ length: 20000 }, (_, row) => [1.5e-5 * row, law(1.5e-5 * row)]),
    ];
    const noisy = read(
      states.map(([plastic, stress]) => {
        const stretch = Math.exp(plastic + stress / YOUNG);
        return [stretch - 1 + 4e-5 * (random() - 0.5), stress / stretch + 4 * (random() - 0.5)];
      }),
    );
    expect(noisy.table.length).toBeLessThan(200);
    expect(noisy.warnings).toBe('');
    expectNear(noisy.table[0][1], law(0), 0.02);
    for (const plastic of [0.002, 0.02, 0.1, 0.17])
      expectNear(tableFunction(noisy.table).at(plastic), law(plastic), 0.003);
  });

  it.each([
    [RECORD.map(([strain, stress]) => [100 * strain, stress]), /per cent/],
    [RECORD.map(([strain, stress]) => [strain, 1e6 * stress]), /unit of young/],
    [RECORD.map(([strain, stress]) => [stress, strain]), /strain as a fraction, then stress/],
    [RECORD.map(([strain, stress]) => [-strain, -stress]), /both positive/],
    [table, /use "table"/],
    [RECORD.slice(0, 3), /never reaches/],
  ])('refuses %#', (rows, message) => {
    expect(() => read(rows)).toThrow(message);
  });
});
