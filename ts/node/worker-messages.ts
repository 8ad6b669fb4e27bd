// What passes between `solve` and its worker threads. Each message names the solve that it belongs to.
import type { SolveOptions } from '../api/options.js';
import type { Progress, ResultData } from '../mesh/result.js';
import { InputError, LatinError } from '../model/errors.js';

/** An error as plain data, since cloning one loses its class and its code. */
export interface SentError {
  code?: LatinError['code'];
  message: string;
  stack?: string;
  input?: [key: string, problem: string];
}

export type Request = { id: number } & (
  | {
      model: unknown;
      options: Omit<SolveOptions, 'signal' | 'onProgress' | 'readFile'>;
      watched: boolean;
      reads: boolean;
    }
  | { file: Uint8Array }
  | { fileError: SentError }
  | { cancel: true }
);

export type Reply = { id: number } & (
  | { progress: Progress }
  | { read: string }
  | { result: ResultData }
  | { error: SentError }
);

export function sendable(error: unknown): SentError {
  if (!(error instanceof Error)) return { message: String(error) };
  const input: SentError['input'] = error instanceof InputError ? [error.key, error.problem] : undefined;
  return {
    code: error instanceof LatinError ? error.code : undefined,
    message: error.message,
    stack: error.stack,
    input,
  };
}

export function revived({ code, message, stack, input }: SentError): Error {
  const error = input ? new InputError(...input) : code ? new LatinError(code, message) : new Error(message);
  return Object.assign(error, { stack });
}
