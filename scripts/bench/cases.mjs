// The forming cases of the benchmark. CalculiX's settings are the fastest found that finish.

const RADIANS = Math.PI / 180;

/** A point of a circle, so many degrees anticlockwise from its lowest. @param {number[]} centre @param {number} radius @param {number} angle */
const onArc = ([x, y], radius, angle) => [
  x + radius * Math.sin(angle * RADIANS),
  y - radius * Math.cos(angle * RADIANS),
];

// The indenter has its centre at height 75 and a radius of 25. Its shell is 1 thick, and starts one facet past the planes of symmetry.
const indentation = {
  element: 'C3D8R',
  toolElement: 'C3D8',
  hardening: [
    [0, 200],
    [0.1, 400],
    [0.3, 500],
    [0.4, 600],
    [10, 600],
  ],
  increments: 30,
  penalty: 2e4,
  stick: 5e2,
};

/** @type {Record<string, { title: string, example: string, set?: object, agreement: number, peer: import('./calculix.mjs').Peer }>} */
export const CASES = {
  A: {
    title: 'cylinder, 32×40',
    example: 'indentation.yaml',
    agreement: 0.03,
    peer: {
      ...indentation,
      layer: true,
      times: [1, 3, 5, 7.5, 10, 12.5, 15].map((depth) => depth / 15),
      shells: {
        die: {
          cells: [91, 1, 1],
          map: ([facet, inward, across]) => [...onArc([0, 75], 25 - inward, facet - 1), 2 * across - 0.5],
        },
      },
    },
  },
  B: {
    title: 'sphere, 12×15×12',
    example: 'sphere.yaml',
    agreement: 0.04,
    peer: {
      ...indentation,
      times: [0.2, 0.4, 0.6, 0.8, 1],
      shells: {
        die: {
          cells: [31, 1, 31],
          map: ([first, inward, second]) => {
            const ray = [Math.tan(2 * (first - 1) * RADIANS), -1, Math.tan(2 * (second - 1) * RADIANS)];
            return ray.map(
              (component, axis) => (axis === 1 ? 75 : 0) + ((25 - inward) * component) / Math.hypot(...ray),
            );
          },
        },
      },
    },
  },
  upsetting: {
    title: 'billet to 30 %, 24×36',
    // CalculiX gives up where the side folds onto the die, so both run the first half of the stroke.
    set: { 'analysis.duration': 0.5, 'analysis.steps': 30, 'tools.die.move': [0, -4.5] },
    example: 'upsetting.yaml',
    agreement: 0.03,
    peer: {
      element: 'CAX4R',
      toolElement: 'CAX4',
      hardening: [
        [0, 700],
        [10, 3700],
      ],
      times: [0.1, 0.2, 0.3, 0.4, 0.5],
      increments: 30,
      penalty: 1e5,
      stick: 1e4,
      shells: { die: { cells: [20, 1], map: ([along, inward]) => [along, 15 + inward] } },
    },
  },
  bending: {
    title: 'V-bending, 160×4',
    example: 'v-bending.yaml',
    agreement: 0.06,
    peer: {
      element: 'CPE8R',
      toolElement: 'CPE4',
      cells: [80, 2],
      carried: [0, 0.5],
      hardening: Array.from({ length: 41 }, (_, row) => 0.2 * (row / 40) ** 2).map((strain) => [
        strain,
        300 - 160 * Math.exp(-12 * strain),
      ]),
      times: [2, 8, 16, 22, 28],
      increments: 28,
      penalty: 1e3,
      stick: 1e1,
      shells: {
        // The nose, in facets of two degrees; the flanks never touch.
        punch: { cells: [27, 1], map: ([facet, inward]) => onArc([0, 4.25], 3.75 - 0.5 * inward, 2 * (facet - 1)) },
        // From the outer end of the flat, and then around the shoulder.
        die: {
          cells: [60, 1],
          map: ([facet, inward]) =>
            facet < 15 ? [40 - facet, -0.5 * inward] : onArc([25, -4], 4 - 0.5 * inward, 180 + 2 * (facet - 15)),
        },
      },
    },
  },
};
