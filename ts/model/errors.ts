/** The base of every error that this package throws on purpose. `code` is stable between releases. */
export class LatinError extends Error {
  constructor(
    readonly code: 'input' | 'backend' | 'memory' | 'cancelled' | 'law' | 'internal',
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'LatinError';
  }
}

/** A fault in a model or in a file that it names. */
export class InputError extends LatinError {
  /**
   * @param key Where the fault is: a dotted path such as `loads.0.on`, or a place in a file such as `part.msh:38`.
   * @param problem What is wrong there, and the remedy.
   */
  constructor(
    readonly key: string,
    readonly problem: string,
    options?: ErrorOptions,
  ) {
    super('input', key === '' ? problem : `${key}: ${problem}`, options);
    this.name = 'InputError';
  }
}
