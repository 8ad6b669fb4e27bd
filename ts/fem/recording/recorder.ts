import { ContactRow } from '../../kernel/abi.generated.js';
import type { FieldSeries, Restart } from '../../mesh/result.js';
import type { Checks } from '../../model/summary.js';
import { adviseOnElements, adviseOnFolding, adviseOnIntrusion, isTouching } from '../advice.js';
import type { CommittedStep } from '../commit.js';
import type { Structure } from '../structure.js';
import type { Tool } from '../tools.js';
import { fieldSources, type FieldSource } from './fields.js';
import { Observer } from './observer.js';
import { compileProbe, type Reader } from './probes.js';

const LONG_STEP = 0.15;

/** Follows the committed steps, and keeps probes and fields at the requested instants. */
export class Recorder {
  readonly time: number[] = [];
  readonly probes: Record<string, number[]> = {};
  readonly fields: FieldSeries[];
  readonly restart: Restart = { unknowns: [], contactForces: {} };
  private readonly observer: Observer;
  private readonly sources: FieldSource[];
  private readonly readers: [string, Reader][];
  private readonly touched = new Set<Tool>();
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
    adviseOnElements(structure);
    for (const tool of structure.tools) {
      const gaps = new Float64Array(tool.stride);
      gaps.set(tool.gapsAt(tool.points.ownNodes, structure.positions, 0));
      tool.rows(ContactRow.gap).write(gaps);
      if (tool.stage[0] <= 0 && gaps.some((gap) => gap < 0)) adviseOnIntrusion(structure, tool);
    }
    this.record();
  }

  /** Ask when the run is over: this may use the matrix. */
  checks(): Checks {
    const { structure, resultant, largestForce, penetration } = this;
    // A body that only moves or expands freely has nothing to balance but rounding.
    const rounding =
      resultant > 1e-3 * largestForce
        ? 1e-9 * structure.extent * structure.elasticDiagonal().reduce((sum, entry) => Math.hypot(sum, entry))
        : 0;
    return { forceBalance: resultant && resultant / Math.max(largestForce, rounding), penetration };
  }

  accept(step: CommittedStep): void {
    this.observer.advance(step);
    this.check(step);
    this.advise();
    if (this.structure.time !== this.structure.timeline.requested[this.time.length]) return;
    this.record();
    this.checkStepLength();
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
    this.largestForce = Math.max(this.largestForce, exerted / 2, this.resultant);
    for (const tool of this.structure.tools) {
      const status = tool.read(ContactRow.status);
      tool
        .read(ContactRow.gap)
        .forEach((gap, point) => status[point] > 0 && (this.penetration = Math.max(this.penetration, -gap)));
    }
  }

  /** Looks for signs that the model does not do what was meant. */
  private advise(): void {
    const { structure, touched } = this;
    const { timeline, time } = structure;
    if (structure.finite && time === timeline.end) adviseOnFolding(structure);
    for (const tool of structure.tools) {
      if (isTouching(tool)) touched.add(tool);
      if (!timeline.coincide(time, Math.min(tool.stage[1], timeline.end))) continue;
      adviseOnIntrusion(structure, tool);
      if (!touched.has(tool))
        structure.warn(
          `The tool ${tool.name} never touches a node. Check its place and travel, and that the mesh under it is finer than it is.`,
        );
    }
  }

  /** A step is integrated as if its straining kept one direction, which a long one does not. */
  private checkStepLength(): void {
    const [before, after] =
      this.fields.find(({ name, location }) => name === 'plasticStrain' && location === 'cells')?.frames.slice(-2) ??
      [];
    if (!after || !this.structure.finite) return;
    let total = 0;
    for (let cell = 0; cell < after.length; cell++) total += after[cell] - before[cell];
    if (total > LONG_STEP * after.length)
      this.structure.warn(
        `The mean plastic strain grows by more than ${LONG_STEP} in one step, which costs accuracy. Raise analysis.steps.`,
      );
  }
}
