/** Passes on what a generator yields, translated, and returns what it returns. */
export function* relay<Inner, Outer, Outcome>(
  source: Generator<Inner, Outcome>,
  translate: (inner: Inner) => Outer,
): Generator<Outer, Outcome> {
  try {
    for (;;) {
      const { done, value } = source.next();
      if (done) return value;
      yield translate(value);
    }
  } finally {
    // A caller that stops early must let the source clean up too.
    (source as Iterator<Inner>).return?.();
  }
}
