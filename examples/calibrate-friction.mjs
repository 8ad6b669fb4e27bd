// Finds the friction of a ring test from the measured change of its bore, by the secant method. One prepared problem
// serves every trial: each starts from the last history, and most reuse its factor. Units: N, mm, MPa.
import { prepare } from 'latin-fem';

const MEASURED_BORE = -1.5;

const problem = await prepare({
  space: 'axisymmetric',
  mesh: { box: { origin: [15, 0], size: [15, 10], cells: [18, 12], element: 'quad4' } },
  materials: {
    aluminium: {
      elastic: { young: 70000, poisson: 0.33 },
      plastic: { swift: { strength: 180, offset: 0.01, exponent: 0.2 } },
    },
  },
  supports: [{ on: 'ymin', fix: ['y'] }],
  tools: {
    die: { shape: { plane: { point: [0, 10], normal: [0, -1] } }, against: ['xmin', 'ymax', 'xmax'], move: [0, -4] },
  },
  analysis: { kinematics: 'finite', steps: 20 },
  probes: { bore: { quantity: 'displacement', at: [15, 0], component: 'x' } },
});

/** @param {number} friction */
async function trial(friction) {
  const { status, probes, stats } = await problem.solve({ 'tools.die.friction': friction });
  if (status !== 'converged') throw new Error(`No solution at a friction of ${friction}.`);
  const bore = probes.bore.at(-1);
  console.log(`friction ${friction.toFixed(4)}: bore ${bore.toFixed(3)} mm, ${stats.factorizations} factorisations`);
  return { friction, miss: bore - MEASURED_BORE };
}

try {
  let [before, last] = [await trial(0.12), await trial(0.14)];
  while (Math.abs(last.miss) > 0.005) {
    const slope = (last.miss - before.miss) / (last.friction - before.friction);
    [before, last] = [last, await trial(last.friction - last.miss / slope)];
  }
  console.log(`The friction is ${last.friction.toFixed(3)}.`);
} finally {
  problem.dispose();
}
