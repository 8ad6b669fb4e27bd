// Seeded random forming models, for testing that default settings work.

/** Mulberry32. @param {number} seed */
function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (/** @type {number} */ low, /** @type {number} */ high) => low + (high - low) * next();
  /** @template Choice @param {Choice[]} choices */
  const oneOf = (...choices) => choices[Math.floor(next() * choices.length)];
  return {
    between,
    oneOf,
    whole: (/** @type {number} */ low, /** @type {number} */ high) => Math.floor(between(low, high + 1)),
  };
}

/** @typedef {ReturnType<typeof generator>} Random */

/** From no hardening to strong. @param {Random} random @param {number} unit Of stress. */
function metal({ between, oneOf }, unit) {
  const young = oneOf(70e3, 110e3, 205e3) * unit;
  const initial = young * between(1e-3, 4e-3);
  const exponent = between(0.05, 0.45);
  const plastic = oneOf(
    { yield: initial },
    { yield: initial, modulus: initial * between(0.1, 10) },
    {
      table: [
        [0, initial],
        [0.05, 1.4 * initial],
        [0.3, between(1.5, 2.5) * initial],
      ],
    },
    { swift: { strength: initial / 0.005 ** exponent, offset: 0.005, exponent } },
    { yield: initial, voce: { saturation: between(0.3, 1.5) * initial, rate: between(3, 30) } },
  );
  return { elastic: { young, poisson: between(0.27, 0.36) }, plastic };
}

/** A die pressed into a block, or flattening it. @param {Random} random @param {number} width */
function bulk({ between, oneOf, whole }, width) {
  const space = oneOf('plane-strain', 'plane-strain', 'axisymmetric', 'axisymmetric', '3d');
  const solid = space === '3d';
  const element = solid ? oneOf('hex8', 'hex8', 'hex20', 'tet10') : oneOf('quad4', 'quad4', 'quad8', 'tri6');
  const linear = element === 'hex8' || element === 'quad4';
  const across = solid ? (linear ? whole(5, 9) : whole(3, 4)) : linear ? whole(10, 32) : whole(6, 14);
  const height = width * between(0.6, 1.4);
  const vector = (/** @type {number} */ x, /** @type {number} */ y, z = 0) => (solid ? [x, y, z] : [x, y]);
  const [radius, half] = [width * between(0.45, 1.2), width * between(0.35, 0.6)];
  const round = { center: vector(0, height + radius), radius };
  const corners = [
    [0, height],
    [half, height],
    [1.3 * half, height + 2 * width],
    [0, height + 2 * width],
  ];
  const [shape, depth] = oneOf(
    [{ plane: { point: vector(0, height), normal: vector(0, -1) } }, height * between(0.1, 0.5)],
    [
      solid ? oneOf({ sphere: round }, { cylinder: { ...round, axis: [0, 0, 1] } }) : { circle: round },
      Math.min(radius, height) * between(0.05, 0.35),
    ],
    [
      { profile: { points: corners, fillet: [0, half * between(0.5, 0.9), 0, 0] } },
      Math.min(half, height) * between(0.1, 0.35),
    ],
  );
  return {
    space,
    mesh: {
      box: {
        size: vector(width, height, width),
        cells: vector(across, Math.round((across * height) / width), across),
        element,
      },
    },
    supports: [{ on: 'xmin', fix: ['x'] }, { on: 'ymin', fix: ['y'] }, ...(solid ? [{ on: 'zmin', fix: ['z'] }] : [])],
    tools: {
      die: {
        shape,
        against: ['ymax', 'xmax', ...(solid ? ['zmax'] : [])],
        friction: oneOf(0, between(0, 0.5), between(0, 0.5)),
        move: vector(0, -depth),
      },
    },
    analysis: { kinematics: 'finite', steps: whole(8, 40) },
  };
}

/** A sheet bent between rollers and released. @param {Random} random @param {number} length */
function sheet({ between, oneOf, whole }, length) {
  const thickness = length / between(15, 90);
  const [element, formulation] = oneOf(['quad4', 'incompatible-modes'], ['quad4'], ['quad8']);
  const cells = element === 'quad8' || formulation ? [whole(40, 70), 2] : [Math.round((2 * length) / thickness), 4];
  const [nose, shoulder, friction, steps] = [
    length * between(0.1, 0.3),
    length * between(0.1, 0.2),
    between(0, 0.3),
    whole(10, 30),
  ];
  const circle = (/** @type {number[]} */ center, /** @type {number} */ radius) => ({ circle: { center, radius } });
  return {
    space: 'plane-strain',
    mesh: { box: { size: [length, thickness], cells, element } },
    sections: formulation ? [{ formulation }] : [],
    supports: [{ on: 'xmin', fix: ['x'] }],
    tools: {
      die: {
        shape: circle([0, thickness + nose], nose),
        against: 'ymax',
        friction,
        path: [
          [0, 0, 0],
          [steps, 0, -length * between(0.1, 0.33)],
        ],
        release: steps,
      },
      roller: { shape: circle([0.68 * length, -shoulder], shoulder), against: 'ymin', friction },
    },
    analysis: { kinematics: 'finite', duration: steps + 1, steps: steps + 1 },
  };
}

/** One model in five is a sheet. Units are mm and MPa, m and Pa, or inches and psi. @param {number} seed */
export function randomFormingModel(seed) {
  const random = generator(seed);
  const [length, stress] = random.oneOf([1, 1], [1e-3, 1e6], [1 / 25.4, 145]);
  const body = (seed % 5 === 4 ? sheet : bulk)(random, length * random.between(10, 80));
  return {
    ...body,
    materials: { metal: metal(random, stress) },
    probes: { force: { quantity: 'force', on: 'die', component: 'y' } },
  };
}
