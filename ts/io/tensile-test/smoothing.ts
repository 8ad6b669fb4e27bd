/** A point of a hardening curve, with the line of the file that it comes from. */
export interface FlowPoint {
  plasticStrain: number;
  stress: number;
  line: number;
}

/** Points are averaged over this share of their plastic strain, which leaves some 150 of however many. */
const RELATIVE_WIDTH = 0.04;

/** Averages runs of points that lie close together. Plastic strains then rise, and sparse points are left as they are. */
export function thin(points: FlowPoint[], leastWidth: number): FlowPoint[] {
  const means: FlowPoint[] = [];
  for (let first = 0, end = 1; first < points.length; first = end++) {
    const { plasticStrain: from, line } = points[first];
    const to = from + Math.max(leastWidth, RELATIVE_WIDTH * from);
    while (end < points.length && points[end].plasticStrain < to) end++;
    const run = points.slice(first, end);
    const mean = (key: keyof FlowPoint): number => run.reduce((sum, point) => sum + point[key], 0) / run.length;
    const plasticStrain = mean('plasticStrain');
    if (plasticStrain > (means.at(-1)?.plasticStrain ?? 0)) means.push({ plasticStrain, stress: mean('stress'), line });
  }
  return means;
}

/**
 * The nearest stresses that never fall, by pooling adjacent violators. Each point weighs as much as the strain that it
 * spans, so the brief peak of an upper yield point sinks to the plateau after it.
 */
export function levelled(points: FlowPoint[]): number[] {
  const pools: { stress: number; weight: number; count: number }[] = [];
  for (const [index, { stress }] of points.entries()) {
    const [before, after] = [points[Math.max(index - 1, 0)], points[Math.min(index + 1, points.length - 1)]];
    let pool = { stress, weight: after.plasticStrain - before.plasticStrain, count: 1 };
    for (let last = pools.at(-1); last && last.stress > pool.stress; last = pools.at(-1)) {
      const weight = last.weight + pool.weight;
      const mean = (last.stress * last.weight + pool.stress * pool.weight) / weight;
      pool = { stress: mean, weight, count: last.count + pool.count };
      pools.pop();
    }
    pools.push(pool);
  }
  return pools.flatMap(({ stress, count }) => Array.from({ length: count }, () => stress));
}
