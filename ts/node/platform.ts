import { setImmediate } from 'node:timers/promises';
import type { Platform } from '../api/options.js';
import { openContext } from './backends.js';

export const node: Platform = {
  openContext,
  pause: () => setImmediate(),
  compileLaw: async (source, path) => (await import('./law-cache.js')).compileCached(source, path),
};
