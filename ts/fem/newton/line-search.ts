/** A step may end climbing at this share of the slope that it started down with, or still falling at the next. */
const MOST_CLIMB = 0.8;
const MOST_FALL = 0.5;

/** Whether a step has not gone too far past the least energy, by the slopes at its start and its end. */
export function isDescent(initial: number, slope: number): boolean {
  return initial < 0 ? slope <= MOST_CLIMB * -initial : Number.isFinite(slope);
}

/**
 * Shortens a step to where the residual does little work on it. For an associated law that is the least energy, a far
 * better guide than the residual's size, which every turn of a thin part inflates.
 * @param slopeAt Moves to a share of the step and gives that work; infinite where an element is unusable.
 * @returns The share that was tried last.
 */
export function searchLine(initial: number, final: number, slopeAt: (share: number) => number): number {
  let [low, high] = [
    { share: 0, slope: initial },
    { share: 1, slope: final },
  ];
  let share = 1;
  for (let trial = 0; trial < 12; trial++) {
    const secant = Number.isFinite(high.slope) ? low.slope / (low.slope - high.slope) : 0.5;
    share = low.share + Math.min(0.8, Math.max(0.2, secant)) * (high.share - low.share);
    const slope = slopeAt(share);
    if (isDescent(initial, slope) && !(initial < 0 && slope < MOST_FALL * initial)) break;
    if (slope < 0) low = { share, slope };
    else high = { share, slope };
  }
  return share;
}
