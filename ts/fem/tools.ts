import { ContactRow, type ContactHandle, type ShapeHandle, type SurfaceHandle } from '../kernel/abi.generated.js';
import { Scope, type Vector } from '../kernel/vector.js';
import { difference, unit } from '../mesh/dense.js';
import { extentOf } from '../mesh/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import { faceOf } from '../mesh/topology.js';
import type { Tool as ToolEntry } from '../model/types.js';
import type { Foundation } from './blocks.js';
import { findContactPoints, type ContactPoints } from './contact-points.js';
import type { Layout } from './layout.js';
import { describeShape, type ToolShape } from './shapes/shape.js';
import type { SymmetryPlane } from './shapes/symmetry.js';
import { facePieces, integrate } from './shares.js';
import { createSurfaces } from './surfaces.js';
import { covers, type Drive, type Stage, type Timeline } from './timeline.js';
import { compileMotion, place, type Placement } from './tool-motion.js';

/** In one step, in degrees. */
const MOST_TURN = 15;

/** A tool with its nodes numbered. */
export interface ConnectedTool {
  name: string;
  entry: ToolEntry;
  points: ContactPoints;
  /** For a tool that a force drives: the node that carries its travel, and the direction of that travel. */
  slide?: { node: number; direction: number[] };
}

export function connectTool(mesh: Mesh, layout: Layout, name: string, entry: ToolEntry): ConnectedTool {
  const slide = entry.force && { node: layout.addNodes(1), direction: unit(entry.force) };
  return {
    name,
    entry,
    slide,
    points: findContactPoints(mesh, layout, entry.against, `tools.${name}.against`, slide?.node),
  };
}

/** A rigid tool and its contact with the body. */
export class Tool implements ConnectedTool {
  readonly name: string;
  readonly entry: ToolEntry;
  readonly points: ContactPoints;
  readonly slide?: { node: number; direction: number[] };
  readonly shape: ToolShape;
  readonly stage: Stage;
  readonly placement: (time: number) => Placement;
  /** The factor on the force that drives it, if one does. */
  readonly thrust?: Drive;
  readonly handle: ContactHandle;
  readonly state: Vector;
  /** The length of a row of the state: the points, and some padding. */
  readonly stride: number;
  /** The side of a typical one of the smaller faces that it may touch. */
  readonly faceSize: number;
  private readonly shapeHandle: ShapeHandle;
  private readonly views = new Map<number, Vector>();
  private readonly surfaces: SurfaceHandle[];
  private readonly nodalAreas: Vector;

  constructor(
    private readonly foundation: Foundation,
    timeline: Timeline,
    { name, entry, points, slide }: ConnectedTool,
    planes: SymmetryPlane[],
  ) {
    const { scope, matrix, reference, mesh } = foundation;
    const { abi } = scope;
    [this.name, this.entry, this.points, this.slide] = [name, entry, points, slide];

    this.stage = timeline.stage(entry);
    this.thrust = slide && timeline.history(entry.history, `tools.${name}.history`);
    this.placement = compileMotion(entry, timeline, `tools.${name}`);
    const travels = (axis: number): boolean =>
      !!entry.force?.[axis] || timeline.requested.some((time) => this.placement(time).shift[axis] !== 0);
    this.shape = describeShape(
      foundation,
      name,
      planes.filter(({ axis }) => !travels(axis)),
    );
    timeline.limitSteps((start, end) => this.stepsNeeded(start, end));
    const sizes = Float64Array.from(points.faces, (face) => extentOf(mesh, faceOf(mesh, face).nodes).diagonal).sort();
    this.faceSize = sizes[sizes.length >> 2] / Math.sqrt(mesh.dimension - 1) || Infinity;
    this.shapeHandle = abi.shapeCreate(this.shape.kind, this.shape.parameters);
    this.handle = abi.contactCreate(
      this.shapeHandle,
      matrix,
      entry.friction,
      points.terms,
      points.nodes,
      points.weights,
    );
    this.state = scope.adopt(abi.contactState(this.handle));
    this.stride = this.state.size / ContactRow.count;
    this.surfaces = createSurfaces(foundation, points.faces);
    this.nodalAreas = scope.zeros(reference.size / mesh.dimension);
  }

  /** How far the tool's middle moves between two instants, unless a force drives it. */
  travel(start: number, end: number): number {
    const [from, to] = [start, end].map((time) => place(this.placement(time), this.shape.origin));
    return Math.hypot(...difference(to, from));
  }

  /** Contact is judged at the ends of steps, so in one step a tool must not pass through a node, nor turn far. */
  private stepsNeeded(start: number, end: number): number {
    if (!covers(this.stage, start, end)) return 1;
    const turned = Math.abs(this.placement(end).angle - this.placement(start).angle);
    return Math.max(this.travel(start, end) / (0.5 * this.shape.thickness), turned / MOST_TURN);
  }

  /** Some rows of the state, in place. */
  rows(first: number, count = 1): Vector {
    const key = first * ContactRow.count + count;
    const view =
      this.views.get(key) ?? this.foundation.scope.slice(this.state, first * this.stride, count * this.stride);
    this.views.set(key, view);
    return view;
  }

  /** One value per point. */
  read(row: number): Float64Array {
    return this.rows(row).read().subarray(0, this.points.ownNodes.length);
  }

  /** Sets each point's stiffness from the diagonal of the body's matrix at its node. */
  setStiffness(diagonal: Float64Array, share: (point: number) => number): void {
    const { dimension } = this.foundation.mesh;
    const stiffnesses = new Float64Array(this.stride);
    this.points.ownNodes.forEach((node, point) => {
      for (let axis = 0; axis < dimension; axis++) stiffnesses[point] += diagonal[node * dimension + axis];
      stiffnesses[point] *= share(point) / dimension;
    });
    this.rows(ContactRow.stiffness).write(stiffnesses);
  }

  /** Tells the kernels along which axes supports hold its points. */
  noteSupports(equations: Int32Array): void {
    const { dimension } = this.foundation.mesh;
    const held = new Float64Array(3 * this.stride);
    this.points.ownNodes.forEach((node, point) => {
      for (let axis = 0; axis < dimension; axis++)
        held[axis * this.stride + point] = Number(equations[node * dimension + axis] < 0 && !this.slide);
    });
    this.rows(ContactRow.held, 3).write(held);
  }

  /** Tells the kernels where the tool is at these instants, and whether it acts in the step before each. */
  moveThrough(times: readonly number[]): void {
    const placements = times.flatMap((time, index) => {
      const { turn, shift } = this.placement(time);
      return [...turn.flat(), ...shift, Number(index > 0 && covers(this.stage, times[index - 1], time))];
    });
    this.foundation.scope.abi.contactPlace(this.handle, Float64Array.from(placements));
  }

  /** Where it is, with the travel that a force has given it. */
  placementAt(time: number, positions: Vector): Placement {
    const placement = this.placement(time);
    if (!this.slide) return placement;
    const { dimension } = this.foundation.mesh;
    const slid = positions.read().subarray(this.slide.node * dimension, (this.slide.node + 1) * dimension);
    return { ...placement, shift: placement.shift.map((value, axis) => value + (slid[axis] ?? 0)) };
  }

  /** The gaps of any nodes at a time, whether the tool may touch them or not. */
  gapsAt(nodes: Int32Array, positions: Vector, time: number): Float64Array {
    const { matrix } = this.foundation;
    const scope = new Scope(this.foundation.scope.abi);
    const { abi } = scope;
    const { turn, shift } = this.placementAt(time, positions);
    const absent = [...turn.flat(), ...shift, 0];
    const contact = scope.own(
      abi.contactCreate(this.shapeHandle, matrix, 0, 1, nodes, new Float64Array(nodes.length).fill(1)),
    );
    const still = scope.zeros(positions.size).handle;
    abi.contactPlace(contact, Float64Array.of(...absent, ...absent));
    abi.contactBalance(
      contact,
      scope.own(abi.stepsCreate(positions.handle, still, 0, still, Float64Array.of(1))),
      true,
    );
    const state = scope.adopt(abi.contactState(contact));
    const gaps = scope.slice(state, (ContactRow.gap * state.size) / ContactRow.count, nodes.length).read();
    scope.release();
    return gaps;
  }

  /** The committed forces on the body, as a nodal vector over the mesh. */
  nodalForces(): Float64Array {
    const { dimension, coordinates } = this.foundation.mesh;
    const { terms, nodes, weights } = this.points;
    const forces = this.rows(ContactRow.force, dimension).read();
    const nodal = new Float64Array(coordinates.length);
    nodes.forEach((node, entry) => {
      if (node === this.slide?.node) return;
      const point = Math.floor(entry / terms);
      for (let axis = 0; axis < dimension; axis++)
        nodal[node * dimension + axis] += weights[entry] * forces[axis * this.stride + point];
    });
    return nodal;
  }

  /** The area that each point stands for on a shape: an even pressure gives it that area times the pressure. */
  areas(positions: Vector): Float64Array {
    const { foundation, points, surfaces } = this;
    this.nodalAreas.clear();
    for (const surface of surfaces)
      foundation.scope.abi.surfaceAreas(surface, positions.handle, this.nodalAreas.handle);
    const nodal =
      surfaces.length > 0
        ? this.nodalAreas.read()
        : integrate(foundation, facePieces(foundation, points.faces), [() => 1]);
    points.ownNodes.forEach((node, point) => {
      const start = point * points.terms;
      if (points.weights[start] === 1) return;
      nodal[node] /= points.weights[start];
      for (const corner of [start + 1, start + 2]) nodal[points.nodes[corner]] -= points.weights[corner] * nodal[node];
    });
    return Float64Array.from(points.ownNodes, (node) => nodal[node]);
  }
}
