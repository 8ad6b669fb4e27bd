import jsep from 'jsep';
import { InputError } from './errors.js';
import { countOf, listOf, showValue, suggest } from './wording.js';

/** A compiled expression. It takes the values of its variables in the order in which they were named. */
export type Expression = (values: ArrayLike<number>) => number;

type Syntax =
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
  | { type: 'Compound' };

/** The part of jsep's parser class that is used here; its typings leave the class out. */
declare class BaseParser {
  constructor(text: string);
  index: number;
  readonly char: string;
  parse(): Syntax;
  gobbleSpaces(): void;
  gobbleToken(): Syntax | false;
  throwError(message: string): never;
}

/**
 * Reads a power as part of its base, so that -x^2 is -(x^2) and 2^3^2 is 2^9. Registering an operator would bind the
 * sign first, and would change jsep for everyone else in the process.
 */
class Parser extends (jsep as unknown as { Jsep: typeof BaseParser }).Jsep {
  override gobbleToken(): Syntax | false {
    const left = super.gobbleToken();
    this.gobbleSpaces();
    if (!left || this.char !== '^') return left;
    this.index++;
    const right = this.gobbleToken() || this.throwError('Expected an exponent after ^');
    return { type: 'BinaryExpression', operator: '^', left, right };
  }
}

const ONE_ARGUMENT = [
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'log', 'log10'] as const),
  ...(['sqrt', 'cbrt', 'abs', 'sign', 'floor', 'ceil', 'round'] as const),
];
const TWO_ARGUMENTS = ['atan2', 'pow'] as const;
const MANY_ARGUMENTS = ['min', 'max', 'hypot'] as const;

const OPERATORS = new Map<string, (left: Expression, right: Expression) => Expression>([
  ['+', (left, right) => (values) => left(values) + right(values)],
  ['-', (left, right) => (values) => left(values) - right(values)],
  ['*', (left, right) => (values) => left(values) * right(values)],
  ['/', (left, right) => (values) => left(values) / right(values)],
  ['^', (left, right) => (values) => left(values) ** right(values)],
]);

/** Both the parser and the closures recurse, so the length bounds the depth of the stack. */
const LONGEST = 2000;

type Refuse = (problem: string) => never;

function compileCall(name: string, inputs: Expression[], refuse: Refuse): Expression {
  const unary = ONE_ARGUMENT.find((known) => known === name);
  if (unary) {
    if (inputs.length !== 1) refuse(`${name} takes 1 argument, not ${inputs.length}.`);
    const [apply, input] = [Math[unary], inputs[0]];
    return (values) => apply(input(values));
  }
  const binary = TWO_ARGUMENTS.find((known) => known === name);
  const folded = binary ?? MANY_ARGUMENTS.find((known) => known === name);
  if (!folded) {
    refuse(`there is no function "${name}". ${suggest(name, [...ONE_ARGUMENT, ...TWO_ARGUMENTS, ...MANY_ARGUMENTS])}`);
  }
  if (inputs.length < 2 || (binary && inputs.length > 2)) {
    refuse(`${name} takes ${binary ? '' : 'at least '}2 arguments, but has ${countOf(inputs.length, 'argument')}.`);
  }
  const apply: (first: number, second: number) => number = Math[folded];
  return inputs.reduce((left, right) => (values) => apply(left(values), right(values)));
}

function compile(syntax: Syntax, variables: readonly string[], refuse: Refuse): Expression {
  const inner = (child: Syntax): Expression => compile(child, variables, refuse);
  switch (syntax.type) {
    case 'Literal': {
      const { value } = syntax;
      return typeof value === 'number' ? () => value : refuse(`${syntax.raw} is not a number.`);
    }
    case 'Identifier': {
      if (syntax.name === 'pi') return () => Math.PI;
      const index = variables.indexOf(syntax.name);
      if (index < 0) refuse(`"${syntax.name}" is not known here. Use ${listOf([...variables, 'pi'])}.`);
      return (values) => values[index];
    }
    case 'UnaryExpression': {
      const operand = inner(syntax.argument);
      if (syntax.operator === '-') return (values) => -operand(values);
      return syntax.operator === '+' ? operand : refuse(`there is no operator ${syntax.operator}. Use + - * / or ^.`);
    }
    case 'BinaryExpression': {
      const combine =
        OPERATORS.get(syntax.operator) ?? refuse(`there is no operator ${syntax.operator}. Use + - * / or ^.`);
      return combine(inner(syntax.left), inner(syntax.right));
    }
    case 'CallExpression':
      if (syntax.callee.type !== 'Identifier') break;
      return compileCall(syntax.callee.name, syntax.arguments.map(inner), refuse);
    case 'Compound':
      return refuse('expected one formula. Write a product with *, and a decimal with a point.');
  }
  return refuse(`only numbers, ${[...variables, 'pi'].join(', ')}, + - * / ^ and functions such as sin(…) may appear.`);
}

/**
 * Turns a number or a formula into a function, out of closures because edge hosts forbid `eval`.
 * The function throws an InputError on `key` where the formula has no finite value.
 */
export function compileExpression(source: number | string, variables: readonly string[], key: string): Expression {
  if (typeof source === 'number') return () => source;
  const refuse: Refuse = (problem) => {
    throw new InputError(key, `in the expression ${showValue(source)}, ${problem}`);
  };
  if (source.length > LONGEST) refuse(`there are more than ${LONGEST} characters. Shorten it, or use a table.`);
  let syntax: Syntax;
  try {
    syntax = new Parser(source).parse();
  } catch (error) {
    refuse(`the syntax is wrong: ${error instanceof Error ? error.message : String(error)}.`);
  }
  const evaluate = compile(syntax, variables, refuse);
  return (values) => {
    const result = evaluate(values);
    if (Number.isFinite(result)) return result;
    const place = variables.map((name, index) => `${name} = ${values[index]}`).join(', ');
    return refuse(`the value at ${place} is ${result}. Keep it finite wherever it applies.`);
  };
}
