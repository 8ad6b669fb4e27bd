import { ContactRow } from '../../kernel/abi.generated.js';
import type { FieldSeries, Restart } from '../../mesh/result.js';
import type { Checks } from '../../model/summary.js';
import type { CommittedStep } from '../commit.js';
import type { Structure } from '../structure.js';
import { fieldSources, type FieldSource } from './fields.js';
import { Observer } from './observer.js';
import { compileProbe, type Reader } from './probes.js';

/** Follows the committed steps, and keeps probes and fields at the requested instants. */
export class Recorder {
  readonly time: number[] = [];
  readonly probes: Record<string, number[]> = {};
  readonly fields: FieldSeries[];
  readonly restart: Restart = { unknowns: [], contactForces: {} };
  private readonly observer: Observer;
  private readonly sources: FieldSource[];
  private readonly readers: [string, Reader][];
  private penetration = 0;
  private resultant = 0;
  private largestForce = 0;

  constructor(private readonly structure: Structure) {
    this.observer = new Observer(structure);
    this.sources = fieldSources(this.observer);
    this.fields = this.sources.map(({ name, location, components }) => ({ name, location, components, frames: [] }));
    this.readers = Object.entries(structure.foundation.model.probes).map(([name, probe]) => [
      name,
      compileProbe(this.observer, probe, `probes.${name}`),
    ]);
    for (const [name] of this.readers) this.probes[name] = [];
    for (const { name } of structure.tools) this.restart.contactForces[name] = [];
    this.measureInitialGaps();
    this.record();
  }

  get checks(): Checks {
    return { forceBalance: this.resultant && this.resultant / this.largestForce, penetration: this.penetration };
  }

  accept(step: CommittedStep): void {
    this.observer.advance(step);
    this.check(step);
    if (this.structure.time === this.structure.timeline.requested[this.time.length]) this.record();
  }

  private record(): void {
    const { structure, observer, restart } = this;
    this.time.push(structure.time);
    // Adding zero turns -0 into 0.
    for (const [name, read] of this.readers) this.probes[name].push(read() + 0);
    for (const [index, source] of this.sources.entries()) this.fields[index].frames.push(source.read());
    restart.unknowns.push(observer.displacements);
    for (const tool of structure.tools) {
      restart.contactForces[tool.name].push(
        new Float32Array(tool.rows(ContactRow.force, structure.foundation.mesh.dimension).read()),
      );
    }
  }

  /** Internal forces have no resultant, so that of the external ones is what the free unknowns leave unbalanced. */
  private check({ span, internal }: CommittedStep): void {
    const { model, mesh } = this.structure.foundation;
    const resultant = [0, 0, 0];
    let exerted = 0;
    for (let unknown = 0; unknown < mesh.coordinates.length; unknown++) {
      const free = span.constraints.equations[unknown] >= 0;
      const unbalanced = free ? this.observer.residuals[unknown] : 0;
      resultant[unknown % mesh.dimension] += unbalanced;
      exerted += Math.abs(internal[unknown] - unbalanced);
    }
    // Radial forces balance around the turn.
    if (model.space === 'axisymmetric') resultant[0] = 0;
    this.resultant = Math.max(this.resultant, Math.hypot(...resultant));
    // A body that only expands freely has nothing to balance but rounding.
    this.largestForce = Math.max(this.largestForce, exerted / 2, this.resultant);
    for (const tool of this.structure.tools) {
      const status = tool.read(ContactRow.status);
      tool
        .read(ContactRow.gap)
        .forEach((gap, point) => status[point] > 0 && (this.penetration = Math.max(this.penetration, -gap)));
    }
  }

  private measureInitialGaps(): void {
    const { abi, tools, foundation, size, positions } = this.structure;
    const nothing = foundation.scope.zeros(size).handle;
    const still = abi.stepsCreate(positions.handle, nothing, 0, nothing, Float64Array.of(1));
    for (const tool of tools) {
      tool.moveThrough([0, 0], false);
      abi.contactBalance(tool.handle, still, true);
    }
  }
}
