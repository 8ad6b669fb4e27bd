/** Passes on what a generator yields, translated, and returns what it returns. */
export function* relay<Inner, Outer, Outcome>(
  source: Generator<Inner, Outcome>,
  translate: (inner: Inner) => Outer,
): Generator<Outer, Outcome> {
  for (;;) {
    const { done, value } = source.next();
    if (done) return value;
    yield translate(value);
  }
}
