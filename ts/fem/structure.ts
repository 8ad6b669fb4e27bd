import type { Abi } from '../kernel/abi.generated.js';
import { Scope, type Vector } from '../kernel/vector.js';
import { extentOf } from '../mesh/geometry.js';
import { connectRegion, createBlock, placeExtraNodes, type Block, type Foundation } from './blocks.js';
import { Constraints } from './constraints.js';
import type { Definition } from './definition.js';
import { findHolding, refuseFreedom } from './holding.js';
import { isElastic } from './laws.js';
import { Layout } from './layout.js';
import { Loads } from './loads.js';
import { assignSections, findRegions } from './regions.js';
import { symmetryPlanes } from './shapes/symmetry.js';
import { skinOf, SLENDER, type Skin } from './skin.js';
import { Springs } from './springs.js';
import { conflictsOf, createSupports, type Support } from './supports.js';
import { LinearSystem } from './system.js';
import { covers, Timeline } from './timeline.js';
import { connectTool, Tool } from './tools.js';

export interface Fading {
  forces: Float64Array;
  from: number;
  to: number;
}

/** A model made discrete, with the state that it has reached. */
export class Structure {
  readonly foundation: Foundation;
  readonly timeline: Timeline;
  /** The number of unknowns, held ones included. */
  readonly size: number;
  /** The diagonal of the box around the mesh. */
  readonly extent: number;
  /** A force that would strain the body by about one: the scale on which rounding shows. */
  readonly forceScale: number;
  readonly skin: Skin;
  readonly blocks: Block[];
  readonly tools: Tool[];
  readonly supports: Support[];
  readonly loads: Loads;
  readonly springs?: Springs;
  readonly system: LinearSystem;
  readonly warnings: string[] = [];

  time = 0;
  readonly positions: Vector;
  readonly displacements: Vector;
  /** The last that was added. */
  fading?: Fading;
  private diagonal?: Float64Array;
  private stage?: { key: string; constraints: Constraints };

  /** @param inherited The system of an earlier run on the same mesh. It is taken over if it fits, factor and all. */
  constructor(
    readonly abi: Abi,
    definition: Definition,
    inherited?: LinearSystem,
  ) {
    const { model, mesh } = definition;
    this.extent = extentOf(mesh).diagonal;
    const sections = assignSections(definition);
    const layout = new Layout(mesh.dimension, mesh.nodeCount);
    const regions = findRegions(definition, sections).map((region) => connectRegion(mesh, layout, region));
    const tools = Object.entries(model.tools).map(([name, entry]) => connectTool(mesh, layout, name, entry));

    this.size = layout.nodeCount * mesh.dimension;
    const coordinates = new Float64Array(this.size);
    coordinates.set(mesh.coordinates);
    const scope = new Scope(abi);
    const [reference, coupling] = [scope.vector(coordinates), layout.coupling()];
    this.system = inherited?.fits(coupling)
      ? inherited
      : new LinearSystem(abi, coupling, placeExtraNodes(coordinates, regions, mesh.dimension));
    this.system.factorizations = this.system.solves = 0;
    const foundation = {
      ...definition,
      scope,
      sections,
      matrix: this.system.matrix,
      reference,
    };
    this.foundation = foundation;
    this.timeline = new Timeline(model.analysis);
    this.blocks = regions.map((region) => createBlock(foundation, region));
    const modulus = Math.max(...this.blocks.map(({ directions }) => directions.largest()));
    const section = model.space === 'axisymmetric' ? this.extent : sections.sizes[0];
    this.forceScale = modulus * section * this.extent ** (regions[0].type.dimension - 1);
    this.supports = createSupports(definition, this.timeline);
    const planes = symmetryPlanes(mesh, this.supports);
    this.skin = skinOf(mesh, planes);
    this.tools = tools.map((tool) => new Tool(foundation, this.timeline, tool, planes));
    this.loads = new Loads(foundation, this.timeline);
    for (const tool of this.tools) this.pushOn(tool);
    this.springs = model.springs.length > 0 ? new Springs(foundation) : undefined;

    this.positions = scope.copy(foundation.reference);
    this.displacements = scope.zeros(this.size);

    const { instants } = this.timeline;
    this.warnings.push(...conflictsOf(mesh, this.supports, instants));
    refuseFreedom(this.constraintsOver(instants[0], instants[1]).holding);
  }

  get finite(): boolean {
    return this.foundation.model.analysis.kinematics === 'finite';
  }

  get linear(): boolean {
    return !this.finite && this.tools.length === 0 && this.blocks.every(({ material }) => isElastic(material));
  }

  /** Whether any force is imposed on the body or on a tool. */
  get loaded(): boolean {
    return (
      this.foundation.model.loads.some((load) => !('temperature' in load)) || this.tools.some(({ slide }) => slide)
    );
  }

  /** Whether the body is a sheet or a rod that can turn far or be pushed aside by a light touch. */
  get flexible(): boolean {
    return this.skin.slenderness >= SLENDER && !this.skin.backed && (this.finite || this.tools.length > 0);
  }

  /** The diagonal of the elastic stiffness, as a scale of force over length. It is worked out in the matrix, once. */
  elasticDiagonal(): Float64Array {
    if (this.diagonal) return this.diagonal;
    const { dimension } = this.foundation.mesh;
    this.system.clear();
    this.addElasticStiffness(1);
    this.diagonal = this.system.diagonal();
    for (const { slide, points } of this.tools) {
      if (slide)
        this.diagonal.fill(
          this.diagonal[points.ownNodes[0] * dimension],
          slide.node * dimension,
          (slide.node + 1) * dimension,
        );
    }
    return this.diagonal;
  }

  /** Adds a multiple of the elastic stiffness to the matrix. This overwrites LATIN's search directions. */
  addElasticStiffness(weight: number): void {
    for (const { handle } of this.blocks) {
      this.abi.blockSteer(handle, false, 1, 0, Infinity);
      this.abi.blockAssemble(handle, this.positions.handle, weight);
    }
  }

  /** Takes up the forces of tools and supports that have ended, which fade from one time to the next. */
  addFading(fading: Fading): void {
    const { forces, from, to } = fading;
    this.fading = fading;
    this.loads.addDead(forces, (time) => Math.max(0, (to - time) / (to - from)));
  }

  /** Everything that changes as steps are committed. */
  get state(): Vector[] {
    return [this.positions, this.displacements, ...[...this.blocks, ...this.tools].map(({ state }) => state)];
  }

  /** The constraints in a step that starts from the present shape. */
  constraintsOver(start: number, end: number): Constraints {
    const acts = ({ stage }: Support | Tool): boolean => covers(stage, start, end);
    const key = [...this.supports, ...this.tools].map((entry) => Number(acts(entry))).join('');
    if (this.stage?.key === key) return this.stage.constraints;

    const { foundation } = this;
    const { dimension } = foundation.mesh;
    const holders = {
      supports: this.supports.filter(acts),
      tools: this.tools.filter(acts),
      sprung: this.springs?.unknowns ?? new Int32Array(),
    };
    const shape = { dimension, coordinates: (this.finite ? this.positions : foundation.reference).read() };
    const holding = findHolding(foundation, shape, holders, this.timeline.end);
    const idle = this.tools.flatMap((tool) =>
      acts(tool) ? [] : (tool.slide?.direction.map((_, axis) => (tool.slide?.node ?? 0) * dimension + axis) ?? []),
    );
    if (holding.freedom && start > 0 && foundation.model.loads.some((load) => !('temperature' in load)))
      this.warn(
        `After time ${start} ${holding.freedom}. It is held at single nodes, which carry whatever load is left on it.`,
      );
    this.stage = { key, constraints: new Constraints(this.size, holders, holding, idle, this) };
    for (const tool of this.tools) tool.noteSupports(this.stage.constraints.equations);
    return this.stage.constraints;
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  private pushOn({ entry, slide, thrust }: Tool): void {
    if (!slide || !thrust || !entry.force) return;
    const forces = new Float64Array(this.size);
    forces.set(entry.force, slide.node * entry.force.length);
    this.loads.addDead(forces, thrust);
  }
}
