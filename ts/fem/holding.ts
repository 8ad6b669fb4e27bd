import { difference, dot, unit } from '../mesh/dense.js';
import type { Points } from '../mesh/geometry.js';
import { nodeNumber } from '../mesh/mesh.js';
import { connectedComponents } from '../mesh/topology.js';
import { InputError } from '../model/errors.js';
import { listOf } from '../model/wording.js';
import type { Definition } from './definition.js';
import { describeMotion, Restraint } from './restraint.js';
import type { Support } from './supports.js';
import type { Tool } from './tools.js';

/** What acts on the body in one stage. */
export interface Holders {
  supports: Support[];
  tools: Tool[];
  /** The unknowns with a spring. */
  sprung: Int32Array;
}

/** How the bodies of a model are held in one stage. */
export interface Holding {
  /** The motions that nothing stops, in words; empty if there is none. */
  freedom: string;
  /** Unknowns to hold so as to stop them without stress. */
  extra: number[];
  /** Whether a body rests on tools, so that its stiffness is singular while it is off them. */
  byContact: boolean;
}

const EVERY_WAY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Some evenly spread entries, which tell the free motions as well as all would. */
function sample(list: Int32Array, most = 2000): Int32Array {
  const stride = Math.ceil(list.length / most) | 1;
  return list.filter((_, index) => index % stride === 0);
}

/** A tool that acts alone on an unloaded body only pushes it along, unless supports resist. */
function pushedAway(restraint: Restraint, tool: Tool, end: number): boolean {
  const travel = difference(tool.placement(end).shift, tool.placement(0).shift);
  if (!tool.slide && (tool.entry.rotate || Math.hypot(...travel) === 0)) return false;
  const push = tool.slide?.direction ?? unit(travel);
  const translations = restraint.freeMotions().filter((motion) => Math.hypot(...motion.slice(3)) === 0);
  return translations.reduce((sum, motion) => sum + dot(push, motion) ** 2, 0) > 1 - 1e-9;
}

export function findHolding(
  { model, mesh }: Definition,
  points: Points,
  { supports, tools, sprung }: Holders,
  end: number,
): Holding {
  const { count, ofNode } = connectedComponents(mesh);
  const bodyOf = (unknown: number): number => ofNode[Math.floor(unknown / mesh.dimension)];
  const members = Array.from({ length: count }, (): number[] => []);
  ofNode.forEach((body, node) => members[body].push(node));
  const restraints = members.map((nodes) => new Restraint(model.space, points, Int32Array.from(nodes)));

  const hold = (unknown: number): void =>
    restraints[bodyOf(unknown)].forbid(restraints[bodyOf(unknown)].ofUnknown(unknown));
  (count === 1 ? sample(sprung) : sprung).forEach(hold);
  for (const { unknowns, motion } of supports) {
    // A tie between bodies is taken to hold them. If it does not, the factorisation finds out.
    if (motion || unknowns.some((unknown) => bodyOf(unknown) !== bodyOf(unknowns[0]))) {
      (count === 1 ? sample(unknowns) : unknowns).forEach(hold);
      continue;
    }
    const restraint = restraints[bodyOf(unknowns[0])];
    for (const unknown of sample(unknowns))
      restraint.forbid(difference(restraint.ofUnknown(unknown), restraint.ofUnknown(unknowns[0])));
  }

  const holding: Holding = { freedom: '', extra: [], byContact: false };
  for (const [body, restraint] of restraints.entries()) {
    if (restraint.freeMotions().length === 0) continue;
    const touching = tools.filter((tool) => tool.points.ownNodes.some((node) => ofNode[node] === body));
    const alone = touching.length === 1 && model.loads.every((load) => 'temperature' in load);
    for (const tool of alone && pushedAway(restraint, touching[0], end) ? [] : touching) {
      const directions = (tool.entry.friction === 0 && tool.shape.pushes) || EVERY_WAY;
      for (const node of sample(tool.points.ownNodes.filter((own) => ofNode[own] === body))) {
        for (const direction of directions) restraint.forbid(restraint.along(node, direction));
      }
      holding.byContact = true;
    }
    const motions = [...new Set(restraint.freeMotions().map(describeMotion))];
    if (motions.length === 0) continue;
    const name = count === 1 ? 'the body' : `the piece with node ${nodeNumber(mesh, restraint.nodes[0])}`;
    holding.freedom ||= `${name} is free to ${listOf(motions, 'and')}`;
    holding.extra.push(...restraint.holdStatically());
  }
  return holding;
}

export function refuseFreedom({ freedom }: Holding): void {
  if (!freedom) return;
  throw new InputError(
    'supports',
    `${freedom} as a rigid body, so there is no unique equilibrium. Add supports that stop it, such as { on, fix: [x] }.`,
  );
}
