// The forming cases of the benchmark. CalculiX's settings are the fastest found that finish.

const RADIANS = Math.PI / 180;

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

/** @type {Record<string, { title: string, example: string, agreement: number, peer: import('./calculix.mjs').Peer }>} */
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
          map: ([facet, inward, across]) => {
            const angle = (facet - 1) * RADIANS;
            return [(25 - inward) * Math.sin(angle), 75 - (25 - inward) * Math.cos(angle), 2 * across - 0.5];
          },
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
};
