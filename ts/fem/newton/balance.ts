import type { Span } from '../span.js';
import type { Structure } from '../structure.js';
import { distortionOf, LEAST_JACOBIAN, type Trouble } from '../trouble.js';

export interface BodyBalance {
  /** Absent if every element is usable. */
  trouble?: Trouble;
  /** The squared size of the element forces. */
  scale: number;
}

export interface ContactBalance {
  /** The squared distance from the contact law. */
  mismatch: number;
  /** The sum of the normal forces. */
  pressing: number;
}

/** Sets a step's residuals to the forces of all but the tools, and on request the matrix to their tangent. */
export function balanceBody({ abi, system, blocks, springs }: Structure, span: Span, tangent = false): BodyBalance {
  const balance: BodyBalance = { scale: 0 };
  if (tangent) {
    system.clear();
    springs?.addStiffness(system.matrix);
  }
  span.residuals.clear();
  span.addSprings();
  span.addLoads(tangent);
  for (const block of blocks) {
    const tally = abi.blockIntegrate(block.handle, span.handle, tangent, false);
    if (!(tally.jacobian > LEAST_JACOBIAN && Number.isFinite(tally.norm))) balance.trouble = distortionOf(block, tally);
    balance.scale += tally.norm;
  }
  return balance;
}

/** Takes the tools' trial forces off the residuals. */
export function balanceContacts({ abi, tools }: Structure, span: Span): ContactBalance {
  const balance = { mismatch: 0, pressing: 0 };
  for (const { handle } of tools) {
    const { mismatch, pressing } = abi.contactBalance(handle, span.handle, false);
    balance.mismatch += mismatch;
    balance.pressing += pressing;
  }
  return balance;
}
