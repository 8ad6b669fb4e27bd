import type { Platform } from '../../api/options.js';
import { node } from '../platform.js';

/** The frames that are in memory at once stay within this, in bytes: those for the report, and those on their way to disk. */
export const FRAME_BUDGET = 2 ** 29;

/** Node as the command uses it, where a long history goes to disk and so counts for little in memory. */
export const streaming: Platform = {
  ...node,
  openContext: async (options) => ({ ...(await node.openContext(options)), frameBudget: FRAME_BUDGET }),
};
