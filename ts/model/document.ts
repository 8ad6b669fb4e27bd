/** Whether a value of a model document is an object with keys, as opposed to a list or a single value. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The keys of an object that hold something: in code, `key: undefined` is the same as leaving the key out. */
export function givenKeys(value: object): string[] {
  return Object.entries(value).flatMap(([name, entry]) => (entry === undefined ? [] : [name]));
}

/** Extends a dotted key. The whole document has the empty key. */
export function childKey(key: string, name: string | number): string {
  return key === '' ? String(name) : `${key}.${name}`;
}
