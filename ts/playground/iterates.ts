import type { ReportChart } from '../report/panels.js';

import type { Iterate } from './messages.js';

/** The bytes of fields that are kept for the slider. */
const MOST_KEPT = 2e8;

/** The iterates of one run. */
export class Iterates {
  private kept: Iterate[] = [];

  get length(): number {
    return this.kept.length;
  }

  /** When they grow too large, every other one is forgotten. */
  add(iterate: Iterate): void {
    if (this.kept.reduce((sum, { scene }) => sum + scene.numbers.buffer.byteLength, 0) > MOST_KEPT) {
      this.kept = this.kept.filter((_, index) => index % 2 === 0);
    }
    this.kept.push(iterate);
  }

  /** One iterate, with the probe curves of the 1st, 2nd, 4th, 8th … behind its own. */
  at(index: number): Iterate {
    const { scene, iteration } = this.kept[index];
    const earlier = this.kept.filter((_, place) => place < index && (place & (place + 1)) === 0);
    const probes = scene.probes.map((chart, probe) =>
      withTrail(
        chart,
        earlier.map((iterate) => iterate.scene.probes[probe]),
      ),
    );
    return { scene: { ...scene, probes }, iteration };
  }
}

function withTrail(chart: ReportChart, earlier: ReportChart[]): ReportChart {
  const trail = earlier.map(({ x, curves: [{ name, values }] }) => ({
    name,
    values: chart.x.map((time) => values[x.indexOf(time)] ?? null),
    faint: true,
  }));
  return { ...chart, curves: [...chart.curves, ...trail] };
}
