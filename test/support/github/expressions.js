// GitHub's own evaluator, for the expressions in a workflow file.
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';

const STATUS_FUNCTIONS = ['always', 'cancelled', 'failure', 'success'];

function evaluate(expression, contexts, hasFailed) {
  const answers = { always: true, cancelled: false, failure: hasFailed, success: !hasFailed };
  const functions = STATUS_FUNCTIONS.map((name) => ({
    name,
    minArgs: 0,
    maxArgs: 0,
    call: () => new data.BooleanData(answers[name]),
  }));
  const tree = new Parser(new Lexer(expression).lex().tokens, Object.keys(contexts), functions).parse();
  const values = JSON.parse(JSON.stringify(contexts), data.reviver);
  return new Evaluator(tree, values, new Map(functions.map((each) => [each.name, each]))).evaluate();
}

/** A value with each `${{ }}` filled in. */
export function interpolate(value, contexts) {
  return String(value).replace(/\$\{\{(.*?)}}/gs, (_, expression) =>
    evaluate(expression, contexts).coerceString(),
  );
}

export function interpolateAll(values = {}, contexts) {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, interpolate(value, contexts)]),
  );
}

/** Whether an `if` lets a job or step run. One that calls no status function implies `success()`. */
export function passes(condition = 'true', contexts, hasFailed) {
  const expression = String(condition).replace(/^\s*\$\{\{(.*)}}\s*$/s, '$1');
  const hasStatus = STATUS_FUNCTIONS.some((name) => expression.includes(`${name}(`));
  return evaluate(hasStatus ? `!!(${expression})` : `success() && !!(${expression})`, contexts, hasFailed)
    .value;
}
