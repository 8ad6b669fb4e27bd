import { Channel, ContactRow, Invariant, type Spread } from '../../kernel/abi.generated.js';
import type { Vector } from '../../kernel/vector.js';
import { indicesWhere } from '../../mesh/indices.js';
import { faceOf } from '../../mesh/topology.js';
import type { Block } from '../blocks.js';
import type { CommittedStep } from '../commit.js';
import type { Structure } from '../structure.js';
import type { Tool } from '../tools.js';
import { createGauge, type Gauge } from './thickness.js';

/** Channels of the integration points, taken to the nodes and averaged over the cells. */
export interface Recovered {
  nodes: Float64Array;
  cells: Float64Array;
}

export interface Observed {
  residuals: Float64Array;
  internal: Float64Array;
  work: number;
}

/** Reads the committed state of a structure, working each thing out once per instant. */
export class Observer {
  /** Internal less external forces: the reactions, where unknowns are held. */
  residuals: Float64Array;
  /** What loads, supports and tools have done on the body, less what friction took. */
  work = 0;
  private thicknessGauge?: { gauge?: Gauge };
  private internal: Float64Array;
  private readonly cache = new Map<string, unknown>();
  private readonly shares = new Map<string | undefined, Vector>();
  private readonly sums: Vector[] = [];

  constructor(readonly structure: Structure) {
    this.residuals = this.internal = new Float64Array(structure.size);
  }

  advance({ span, internal }: CommittedStep): void {
    const increments = span.increments.read();
    for (let unknown = 0; unknown < internal.length; unknown++)
      this.work += 0.5 * (this.internal[unknown] + internal[unknown]) * increments[unknown];
    [this.internal, this.residuals] = [internal, span.residuals.read()];
    this.cache.clear();
  }

  save(): Observed {
    return { residuals: this.residuals, internal: this.internal, work: this.work };
  }

  restore({ residuals, internal, work }: Observed): void {
    [this.residuals, this.internal, this.work] = [residuals, internal, work];
    this.cache.clear();
  }

  get displacements(): Float64Array {
    return this.remember('displacements', () => this.structure.displacements.read());
  }

  /** Extrapolates to each element's nodes and averages there: over one material, if it is named. */
  recover(channel: Channel, count: number, material?: string, withCells = false): Recovered {
    const { abi, blocks, foundation } = this.structure;
    const own = blocks.filter(({ materialName }) => (material ?? materialName) === materialName);
    const key = own.length === blocks.length ? undefined : material;
    return this.remember(`${channel} ${count} ${withCells} ${key}`, () => {
      const shares = this.shares.get(key) ?? this.sharesOf(own);
      this.shares.set(key, shares);
      const sums = (this.sums[count] ??= foundation.scope.zeros(shares.size * count)).clear();
      const cells = new Float64Array(withCells ? foundation.mesh.elementCount * count : 0);
      for (const block of own) {
        const means = new Float64Array(withCells ? block.elements.length * count : 0);
        abi.blockRecover(this.observed(block).handle, channel, count, shares.handle, sums.handle, means);
        for (let entry = 0; entry < means.length; entry++)
          cells[block.elements[Math.floor(entry / count)] * count + (entry % count)] = means[entry];
      }
      return { nodes: sums.read().subarray(0, foundation.mesh.nodeCount * count), cells };
    });
  }

  /** Over the integration points of some elements, given for each block by their places in it. */
  reduce(places: Int32Array[], channel: number, invariant: Invariant = Invariant.value): Spread {
    const { abi, blocks } = this.structure;
    return blocks
      .map((block, index) => abi.blockReduce(this.observed(block).handle, places[index], channel, invariant))
      .reduce((left, right) => ({
        integral: left.integral + right.integral,
        volume: left.volume + right.volume,
        least: Math.min(left.least, right.least),
        greatest: Math.max(left.greatest, right.greatest),
      }));
  }

  /** For each tensor of six components: its von Mises value and its principal values, the largest first. */
  invariants(tensors: Float64Array): Float64Array {
    const invariants = new Float64Array((tensors.length / 6) * 4);
    this.structure.abi.tensorInvariants(tensors, invariants);
    return invariants;
  }

  /** Nothing if the body has no two sides to measure between. */
  get gauge(): Gauge | undefined {
    this.thicknessGauge ??= { gauge: createGauge(this) };
    return this.thicknessGauge.gauge;
  }

  /** At each node: the thickness, or the share of it that has been lost. */
  thickness(gauge: Gauge, thinning: boolean): Float64Array {
    const present = this.remember('thickness', () => gauge.read());
    return thinning ? present.map((value, node) => 1 - value / gauge.initial[node]) : present;
  }

  areas(tool: Tool): Float64Array {
    const { finite, positions, foundation } = this.structure;
    return this.remember(`areas ${tool.name}`, () => tool.areas(finite ? positions : foundation.reference));
  }

  /** At each point of a tool. A point with no area of its own, such as one on the axis, reads as its neighbour. */
  pressures(tool: Tool): Float64Array {
    return this.remember(`pressures ${tool.name}`, () => {
      const areas = this.areas(tool);
      const least = 1e-4 * areas.reduce((sum, area) => sum + area / areas.length, 0);
      const pressures = tool.read(ContactRow.normalForce).map((force, point) => force / areas[point]);
      const { mesh } = this.structure.foundation;
      const { ownNodes, faces } = tool.points;
      for (const point of indicesWhere(areas.length, (index) => !(areas[index] > least))) {
        const face = faces.find((candidate) => faceOf(mesh, candidate).nodes.includes(ownNodes[point]));
        const neighbour = ownNodes.indexOf(face === undefined ? -1 : (faceOf(mesh, face).nodes.at(-1) ?? -1));
        pressures[point] = areas[neighbour] > least ? pressures[neighbour] : 0;
      }
      return pressures;
    });
  }

  private observed(block: Block): Block {
    this.remember(`observed ${block.handle}`, () => this.structure.abi.blockObserve(block.handle));
    return block;
  }

  private sharesOf(blocks: Block[]): Vector {
    const { scope, mesh } = this.structure.foundation;
    const counts = new Float64Array(this.structure.size / mesh.dimension);
    for (const { connectivity } of blocks) for (const node of connectivity) counts[node]++;
    return scope.vector(counts.map((count) => 1 / Math.max(count, 1)));
  }

  private remember<Value>(key: string, compute: () => Value): Value {
    if (!this.cache.has(key)) this.cache.set(key, compute());
    return this.cache.get(key) as Value;
  }
}
