/**
 * latin.wasm, gzipped and in base 64, for a user's bundle, which leaves the file itself behind.
 * The build writes it into the compiled form of this module.
 */
export const embeddedWasm: string | undefined = undefined;
