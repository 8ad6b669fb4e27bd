// What a law imports from 'latin-fem/law'. These files are AssemblyScript.
export { parameter, remainingParameters } from './parameters';
export { Point, TensorVariable, Variable } from './point';
export { Tangent } from './tangent';
export { Tensor } from './tensor';
