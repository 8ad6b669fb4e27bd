/** A disc pressed into a block. */
export function pressing(cells = [8, 8], steps = 8) {
  return {
    title: 'Pressing',
    space: 'plane-strain',
    mesh: { box: { size: [20, 20], cells, element: 'quad4' } },
    materials: { metal: { elastic: { young: 2e5, poisson: 0.3 }, plastic: { yield: 300, modulus: 900 } } },
    supports: [
      { on: 'xmin', fix: ['x'] },
      { on: 'ymin', fix: ['y'] },
    ],
    tools: {
      die: { shape: { circle: { center: [0, 35], radius: 15 } }, against: 'ymax', friction: 0.1, move: [0, -3] },
    },
    analysis: { kinematics: 'finite', steps },
    probes: {
      force: { quantity: 'force', on: 'die', component: 'y' },
      work: { quantity: 'energy', component: 'work' },
    },
  };
}

/** An elastic block under a pressure. */
export function squeezing(steps = 1) {
  const { space, mesh, supports } = pressing();
  return {
    space,
    mesh,
    supports,
    materials: { metal: { elastic: { young: 2e5, poisson: 0.3 } } },
    loads: [{ on: 'ymax', pressure: '10 + x' }],
    analysis: { steps },
    probes: { top: { quantity: 'displacement', on: 'ymax', component: 'y' } },
  };
}

/** The largest difference between two series, over the largest value of the second. */
export function relativeDifference(values, reference) {
  const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return values.length === reference.length
    ? largest(Array.from(values, (value: number, index) => value - reference[index])) / (largest(reference) || 1)
    : Infinity;
}
