import * as z from 'zod/mini';
import { keyDescriptions } from './schema/basics.js';
import { model } from './schema/model.js';

/** The JSON Schema of a model file, with which editors complete and check it. */
export function modelJsonSchema(): Record<string, unknown> {
  return z.toJSONSchema(model, {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const keys = keyDescriptions.get(zodSchema);
      if (!keys) return;
      // Keys share schemas, so each gets a wrapper of its own to carry the description.
      jsonSchema.properties = Object.fromEntries(
        Object.entries(jsonSchema.properties ?? {}).map(([name, schema]) => [
          name,
          { description: keys[name][1], allOf: [schema as z.core.JSONSchema.JSONSchema] },
        ]),
      );
    },
  });
}
