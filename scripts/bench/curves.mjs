import { tableFunction } from '../../dist/model/history.js';
import { fail } from '../lib/project.mjs';

/** @typedef {[time: number, value: number][]} Curve */

/** @param {import('../../dist/index.js').Summary} summary @returns {Curve} */
export const forceCurve = ({ time, probes }) => time.map((instant, index) => [instant, probes.force[index]]);

/** The largest difference at the instants of `reference`, over its largest value. @param {Curve} curve @param {Curve} reference */
export function curveError(curve, reference) {
  const { at } = tableFunction(curve);
  const largest = (/** @type {number[]} */ values) => Math.max(...values.map(Math.abs));
  return largest(reference.map(([time, value]) => at(time) - value)) / largest(reference.map(([, value]) => value));
}

/** No ratio is printed for answers that differ. @param {string} what @param {number} error @param {number} limit */
export function requireAgreement(what, error, limit) {
  if (!(error <= limit))
    fail(`${what}: the answers differ by ${(100 * error).toFixed(2)} %, more than ${100 * limit} %.`);
  return error;
}
