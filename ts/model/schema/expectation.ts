import type * as z from 'zod/mini';
import { isObject } from '../document.js';
import { countOf, listOf } from '../wording.js';

export type Schema = z.core.$ZodType;

export function definitionOf(schema: Schema): z.core.$ZodTypes['_zod']['def'] {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schema inside the wrappers that make a key optional. */
export function unwrap(schema: Schema): Schema {
  const definition = definitionOf(schema);
  return 'innerType' in definition ? unwrap(definition.innerType) : schema;
}

export function isRequired(schema: Schema): boolean {
  return unwrap(schema) === schema;
}

/** The words that a schema accepts, if it is a choice of words. */
export function wordsOf(schema: Schema): string[] {
  const definition = definitionOf(unwrap(schema));
  if (definition.type === 'union') return definition.options.flatMap(wordsOf);
  return definition.type === 'enum' ? Object.keys(definition.entries) : [];
}

/** Whether a value is the kind of thing a schema describes (number, text, list or object), right or wrong. */
export function isSameKind(schema: Schema, value: unknown): boolean {
  const definition = definitionOf(unwrap(schema));
  switch (definition.type) {
    case 'union':
      return definition.options.some((option) => isSameKind(option, value));
    case 'object':
    case 'record':
      return isObject(value);
    case 'array':
    case 'tuple':
      return Array.isArray(value);
    case 'string':
    case 'enum':
      return typeof value === 'string';
    default:
      return typeof value === 'number';
  }
}

function checksOf(schema: Schema): z.core.$ZodChecks['_zod']['def'][] {
  return (schema._zod.def.checks ?? []).map((check) => (check as z.core.$ZodChecks)._zod.def);
}

function expectedNumber(schema: Schema): string {
  const bounds = checksOf(schema).flatMap((check) => {
    if (check.check === 'greater_than') return `${check.inclusive ? 'of at least' : 'above'} ${Number(check.value)}`;
    return check.check === 'less_than' ? `${check.inclusive ? 'at most' : 'below'} ${Number(check.value)}` : [];
  });
  const noun = 'format' in schema._zod.def ? 'a whole number' : bounds.length > 0 ? 'a number' : 'a finite number';
  return `${noun} ${bounds.join(' and ')}`.trim();
}

/** What a schema accepts, in words that follow "expected". */
export function expectationOf(wrapped: Schema): string {
  const schema = unwrap(wrapped);
  const definition = definitionOf(schema);
  switch (definition.type) {
    case 'number':
      return expectedNumber(schema);
    case 'enum':
      return listOf(wordsOf(schema));
    case 'literal':
      return listOf(definition.values.map(String));
    case 'tuple':
      return `a list of ${countOf(definition.items.length, 'entry', 'entries')}`;
    case 'array': {
      const least = checksOf(schema).find((check) => check.check === 'min_length')?.minimum;
      return least ? `a list of at least ${countOf(least, 'entry', 'entries')}` : 'a list';
    }
    case 'record':
      return 'an object of named entries';
    case 'object': {
      const required = Object.keys(definition.shape).filter((name) => isRequired(definition.shape[name]));
      return required.length > 0 ? `{ ${required.join(', ')} }` : 'an object';
    }
    case 'union': {
      const choices = definition.options.map((option) =>
        wordsOf(option).length > 0 ? wordsOf(option) : expectationOf(option),
      );
      return listOf([...new Set(choices.flat())]);
    }
    default:
      return 'text';
  }
}
