import { InputError } from '../model/errors.js';
import { countOf, listOf, nearestWord } from '../model/wording.js';

/** Hands a law the parameters that it asks for: by name, or from a list in the order of asking. */
export class LawParameters {
  private readonly asked: string[] = [];
  private closed = false;

  constructor(
    private readonly given: number[] | Record<string, number>,
    private readonly key: string,
  ) {}

  /** `fallback` is NaN for a parameter that must be given. */
  take(name: string, fallback: number): number {
    if (this.closed) throw new Error(`the parameter "${name}" must be read at the top level of the law`);
    const { given, asked } = this;
    const position = asked.push(name);
    const named = new Map(Object.entries(given));
    const value = named.get(Array.isArray(given) ? `${position - 1}` : name) ?? fallback;
    if (!Number.isNaN(value)) return value;
    const misspelt = nearestWord(
      name,
      [...named.keys()].filter((other) => !asked.includes(other)),
    );
    const remedy = Array.isArray(given)
      ? `Add it as entry ${position} of the list.`
      : misspelt
        ? `Is "${misspelt}" meant for it?`
        : 'Add it.';
    throw new InputError(this.key, `the law needs the parameter "${name}". ${remedy}`);
  }

  left(): number {
    if (Array.isArray(this.given)) return Math.max(0, this.given.length - this.asked.length);
    throw new InputError(this.key, 'the law reads a list of any length. Give the parameters as a list, not by name.');
  }

  /** Refuses what the law has not asked for. */
  close(): void {
    this.closed = true;
    const { given, asked, key } = this;
    const known = asked.length > 0 ? `It takes ${listOf(asked, 'and')}.` : 'It takes none.';
    if (Array.isArray(given)) {
      if (this.left() > 0)
        throw new InputError(key, `the law has no use for ${countOf(given.length, 'parameter')}. ${known}`);
      return;
    }
    const stray = Object.keys(given).find((name) => !asked.includes(name));
    if (stray !== undefined) throw new InputError(`${key}.${stray}`, `the law has no such parameter. ${known}`);
  }
}
