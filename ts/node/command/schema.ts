import { modelJsonSchema } from '../../model/json-schema.js';

/** `latin schema`. */
export function schema(): void {
  console.log(JSON.stringify(modelJsonSchema(), undefined, 2));
}
