import type { Model } from '../../ts/index.js';

export const YOUNG = 200_000;
export const POISSON = 0.3;
export const SHEAR = YOUNG / (2 + 2 * POISSON);

type Material = Model['materials'][string];

export const elastic = { young: YOUNG, poisson: POISSON };

export const hardening = (stress: number, modulus = 0): Material => ({ elastic, plastic: { yield: stress, modulus } });

/** A box on its planes of symmetry: in plane strain with two sizes, and solid with three. */
export function block(size: number[], cells: number[], metal: Material = { elastic }): Model {
  const solid = size.length === 3;
  return {
    space: solid ? '3d' : 'plane-strain',
    mesh: { box: { size, cells, element: solid ? 'hex8' : 'quad4' } },
    materials: { metal },
    supports: (['x', 'y', 'z'] as const).slice(0, size.length).map((axis) => ({ on: `${axis}min`, fix: [axis] })),
    analysis: { type: 'static' },
  };
}

export const finite = (steps: number): Model['analysis'] => ({ type: 'static', kinematics: 'finite', steps });

export const PRESS_PROBES = {
  force: { quantity: 'force', on: 'die', component: 'y' },
  base: { quantity: 'reaction', on: 'ymin', component: 'y' },
  bulge: { quantity: 'displacement', on: 'xmax', component: 'x', reduce: 'max' },
  gap: { quantity: 'gap', on: 'die', reduce: 'min' },
} satisfies Model['probes'];

interface Indentation {
  /** Two counts for a cylinder in plane strain, three for a sphere. */
  cells?: number[];
  steps?: number;
  depth?: number;
  friction?: number;
  history?: [number, number][];
  /** One millimetre and one megapascal, in the model's units. */
  units?: [length: number, stress: number];
}

/** The example of Liu, Chen and Liu (1996): a die of radius 25 mm pressed into a steel block. Coarse by default. */
export function indentation(options: Indentation = {}): Model {
  const { cells = [8, 10], steps = 6, depth = 6, friction = 0.1, history, units = [1, 1] } = options;
  const [length, stress] = units;
  const vector = (...values: number[]): number[] => values.slice(0, cells.length).map((value) => value * length);
  const round = { center: vector(0, 75, 0), radius: 25 * length };
  const shape = cells.length === 3 ? { sphere: round } : { circle: round };
  const table = [0, 0.1, 0.3, 0.4].map((strain, row): [number, number] => [strain, [200, 400, 500, 600][row] * stress]);
  return {
    ...block(vector(40, 50, 40), cells, { elastic: { young: YOUNG * stress, poisson: POISSON }, plastic: { table } }),
    tools: { die: { shape, against: 'ymax', friction, move: vector(0, -depth, 0), ...(history && { history }) } },
    analysis: finite(steps),
    probes: PRESS_PROBES,
  };
}

/** A platen that presses lightly on a held strip and slides along it. */
export function sliding(friction: number, history?: [number, number][]): Model {
  const shape = { plane: { point: [0, 5], normal: [0, -1] } };
  return {
    ...block([20, 5], [16, 4], hardening(700)),
    supports: [{ on: 'ymin', fix: ['x', 'y'] }],
    tools: { die: { shape, against: 'ymax', friction, move: [2, -0.005], ...(history && { history }) } },
    analysis: finite(10),
    probes: { ...PRESS_PROBES, drag: { quantity: 'force', on: 'die', component: 'x' } },
  };
}
