import { InputError } from '../errors.js';
import type { Model } from '../types.js';
import { checkExclusive, checkRising } from './basics.js';

export function checkAnalysis(analysis: NonNullable<Model['analysis']>): void {
  checkExclusive(analysis, ['steps', 'times'], 'analysis');
  const { times, duration } = analysis;
  if (!times) return;
  checkRising(times, 'times', 'analysis.times');
  const last = times[times.length - 1];
  if (last === 0) throw new InputError('analysis.times', 'there is no instant after 0. Add one.');
  if (duration !== undefined && last > duration) {
    throw new InputError('analysis.duration', `${duration} ends before the last of times, ${last}. Leave it out.`);
  }
}

export function checkSolver(solver: NonNullable<Model['solver']>): void {
  if (solver.method !== 'newton') return;
  for (const name of ['window', 'modes'] as const) {
    if (solver[name] === undefined || solver[name] === 'auto') continue;
    throw new InputError(`solver.${name}`, 'it belongs to LATIN, and method is newton. Remove it, or change method.');
  }
}
