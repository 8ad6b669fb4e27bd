import { join } from 'node:path';
import { curveError, forceCurve, requireAgreement } from './curves.mjs';
import { runLatin } from './measure.mjs';

const AGREEMENT = 1e-3;

/** The indentation with its steel as a user's law, beside the built-in twin. @param {string} folder */
export function customLawRows(folder) {
  process.env.LATIN_CACHE = join(folder, 'cache');
  // This compiles the law, so that the timed runs find it in the cache.
  runLatin('custom-law.yaml', folder, { set: { 'mesh.box.cells': [4, 5] } });
  return ['native', 'wasm'].map((backend) => {
    const [builtIn, custom] = ['indentation.yaml', 'custom-law.yaml'].map((example) =>
      runLatin(example, folder, { backend }),
    );
    const error = curveError(forceCurve(custom.summary), forceCurve(builtIn.summary));
    return {
      case: `indentation, ${backend}`,
      'built-in law, CPU s': builtIn.cpu.toFixed(2),
      'custom law, CPU s': custom.cpu.toFixed(2),
      ratio: (custom.cpu / builtIn.cpu).toFixed(1),
      'force differs by': requireAgreement(`custom law, ${backend}`, error, AGREEMENT).toExponential(0),
    };
  });
}
