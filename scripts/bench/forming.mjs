import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { withSetting } from '../../dist/model/settings.js';
import { validateModel } from '../../dist/model/validate.js';
import { root } from '../lib/project.mjs';
import { runCalculix } from './calculix.mjs';
import { CASES } from './cases.mjs';
import { curveError, forceCurve, requireAgreement } from './curves.mjs';
import { runLatin } from './measure.mjs';

/** One forming case beside CalculiX, with Newton and WASM. @param {string} name @param {string} folder */
export function formingRows(name, folder) {
  const { title, example, set = {}, peer, agreement } = CASES[name];
  const document = parse(readFileSync(join(root, 'examples', example), 'utf8'));
  const model = validateModel(
    Object.entries(set).reduce((changed, [path, value]) => withSetting(changed, path, value), document),
  );
  const calculix = runCalculix(model, peer, folder);
  const row = (/** @type {string} */ solver, /** @type {import('./measure.mjs').Cost} */ cost, error = 0) => ({
    case: `${name}: ${title}`,
    solver,
    'CPU s': cost.cpu.toFixed(2),
    'peak MB': cost.megabytes.toFixed(0),
    'times CalculiX': (calculix.cpu / cost.cpu).toFixed(0),
    'force differs by': error ? `${(100 * error).toFixed(1)} %` : '',
  });
  const variants = {
    default: {},
    'default, WASM': { backend: 'wasm' },
    Newton: { set: { 'solver.method': 'newton' } },
  };
  const ours = Object.entries(variants).map(([solver, options]) => {
    const run = runLatin(example, folder, { ...options, set: { ...set, ...options.set } });
    return row(
      solver,
      run,
      requireAgreement(`${name}, ${solver}`, curveError(forceCurve(run.summary), calculix.curve), agreement),
    );
  });
  return [row(`CalculiX, ${peer.element}`, calculix), ...ours];
}
