import { parametersLeft, takeParameter } from './host';

/**
 * A constant from the model's `parameters`: the one of this name, or the next of a list. Without a `fallback` it must be
 * given. Call this at the top level of the law.
 */
export function parameter(name: string, fallback: f64 = NaN): f64 {
  return takeParameter(name, fallback);
}

/** The rest of a list of `parameters`, such as the rows of a table. */
export function remainingParameters(): StaticArray<f64> {
  const values = new StaticArray<f64>(parametersLeft());
  for (let index = 0; index < values.length; index++) values[index] = takeParameter('', NaN);
  return values;
}
