import { parseDate } from '../../content/parse-date.js';
import { TalcError } from '../../diagnostics/problem.js';
import { compareText } from '../../fs/paths.js';
import { asText, DateValue, isTruthy, type PageContext } from '../values.js';

export const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_-]*(?:\.[\p{L}\p{N}\p{M}_-]+)*$/u;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const OPERAND = String.raw`('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s'"<>=!]+)`;
const COMPARISON = new RegExp(`^${OPERAND}\\s*(===|!==|>=|<=|>|<)\\s*${OPERAND}$`, 's');

/** Each takes the order of two values: negative, zero or positive. */
const OPERATORS: Record<string, (order: number) => boolean> = {
  '===': (order) => order === 0,
  '!==': (order) => order !== 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
};

export interface Condition {
  name: string[];
  test(value: unknown, page: PageContext): boolean;
}

/** A variable, or a variable compared with a value. Undefined for anything else. */
export function parseCondition(text: string, timeZone: string | undefined): Condition | undefined {
  if (NAME.test(text)) return { name: text.split('.'), test: isTruthy };
  const [, left = '', operator = '', right = ''] = COMPARISON.exec(text) ?? [];
  const accepts = OPERATORS[operator];
  const isFlipped = isLiteral(left);
  const variable = isFlipped ? right : left;
  const literal = isFlipped ? left : right;
  if (!accepts || !isLiteral(literal) || isLiteral(variable) || !NAME.test(variable)) return undefined;

  const isQuoted = /^['"]/.test(literal);
  const wanted = isQuoted ? literal.slice(1, -1).replace(/\\(.)/gs, '$1') : literal;
  const instant = instantOf(wanted, timeZone);
  const isEquality = operator === '===' || operator === '!==';
  // In quotes, '1.10' is not '1.1'; but it is still more than '1.09'.
  const isNumeric = NUMBER.test(wanted) && !(isQuoted && isEquality);

  function compare(value: unknown, page: PageContext): number {
    if (value instanceof DateValue && instant !== undefined) return value.date.instant - instant;
    const found = asText(value, page);
    if (isNumeric) return NUMBER.test(found) ? Number(found) - Number(wanted) : NaN;
    const foundInstant = instant === undefined ? undefined : instantOf(found, timeZone);
    if (instant !== undefined && foundInstant !== undefined) return foundInstant - instant;
    return compareText(found, wanted);
  }

  const periodStart = /^\d{4}(-\d\d)?$/.test(wanted)
    ? instantOf(`${wanted}-01-01`.slice(0, 10), timeZone)
    : undefined;
  return {
    name: variable.split('.'),
    test(value, page) {
      if (value === undefined || value === null) return false;
      // Before or after a year or a month means its first moment.
      const isPeriod = value instanceof DateValue && periodStart !== undefined && !isEquality;
      const order = isPeriod ? value.date.instant - periodStart : compare(value, page);
      return accepts(isFlipped ? -order : order);
    },
  };
}

function isLiteral(operand: string): boolean {
  return /^(['"]|true$|false$|\d{4}-\d\d-\d\d$)/.test(operand) || NUMBER.test(operand);
}

/** Undefined for text that is not a date, which is then compared as text. */
function instantOf(text: string, timeZone: string | undefined): number | undefined {
  try {
    return NUMBER.test(text) ? undefined : parseDate(text, timeZone, { key: '' }).instant;
  } catch (error) {
    if (error instanceof TalcError) return undefined;
    throw error;
  }
}
