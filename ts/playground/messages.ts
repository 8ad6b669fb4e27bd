import type { Scene } from '../report/scene.js';

/** From the page to the worker. */
export interface Request {
  /** The model, as YAML or JSON. */
  text: string;
  /** Solve all steps as one window, unless the model chooses its own. */
  whole: boolean;
}

/** A state of the solution. The last one of a run is its result, and has no `iteration`. */
export interface Iterate {
  scene: Scene;
  iteration?: { number: number; indicator: number };
}

/** From the worker to the page. */
export type Reply = Iterate | { fault: string };
