// What the solver gives a law, as the import module "host". Arguments are numbers, and addresses of strings.

/** `fallback` is NaN for a parameter that must be given. */
export declare function takeParameter(name: string, fallback: f64): f64;
export declare function parametersLeft(): i32;
