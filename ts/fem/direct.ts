import { nodeNumber, nodePosition } from '../mesh/mesh.js';
import { InputError } from '../model/errors.js';
import { showPoint } from '../model/wording.js';
import { commitStep, type CommittedStep } from './commit.js';
import { Span } from './span.js';
import type { Structure } from './structure.js';
import { nodeOfUnknown } from './trouble.js';

/** The error for an elastic stiffness that is singular although rigid motions are held. */
export function mechanismError(structure: Structure, unknown: number): InputError {
  const { mesh } = structure.foundation;
  const node = nodeOfUnknown(structure, unknown);
  return new InputError(
    'supports',
    `node ${nodeNumber(mesh, node)} at ${showPoint(nodePosition(mesh, node))} is free to move without straining ` +
      'anything: the body is a mechanism there. Add a support, or join the mesh by whole faces.',
  );
}

/** Solves a linear structure: one factorisation for each stage and one solve for each step. It yields after each. */
export function* solveDirectly(structure: Structure, accept: (step: CommittedStep) => void): Generator<void> {
  const { abi, system, blocks, size, foundation, timeline } = structure;
  const storage = { increments: foundation.scope.zeros(size), residuals: foundation.scope.zeros(size) };
  const { space, materials, sections, springs } = foundation.model;
  const stiffness = JSON.stringify([space, materials, sections, springs]);
  for (const end of timeline.instants.filter((time) => time > structure.time)) {
    const span = new Span(structure, [structure.time, end], storage);
    const { constraints, increments, residuals } = span;
    const stale = !system.isFactorizedBy(stiffness, constraints);
    if (stale) {
      system.clear();
      structure.springs?.addStiffness(system.matrix);
    }
    const still = new Float64Array(size);
    increments.write(constraints.shortfall(still, structure.time, end) ?? still);
    residuals.clear();
    span.addSprings();
    span.addLoads();
    for (const { handle } of blocks) abi.blockIntegrate(handle, span.handle, stale, false);
    const singular = stale ? system.factorize(stiffness, constraints) : undefined;
    if (singular !== undefined) throw mechanismError(structure, singular);
    system.solve(residuals, residuals);
    increments.add(residuals, -1);
    accept(
      commitStep(structure, span, {
        block: ({ handle }) => abi.blockIntegrate(handle, span.handle, false, true),
        tool: () => {},
      }),
    );
    span.release();
    yield;
  }
}
