import { fail } from '../lib/report.js';

/** A property's name, or the arguments of a call. */
export type Step = string | unknown[];

/** `.name`, `[literal]` or `(literals)`. */
const STEP = /\.([^.()[\]]+)|\[("[^"]*"|'[^']*'|\d+)\]|\(((?:"[^"]*"|'[^']*'|[^"')])*)\)/gy;
const QUOTED = /(["'])(.*?)\1/g;

/** Splits a path such as `sdk.cache.get('user').id`. `field` is what an error calls it. */
export function parsePath(path: string, field = 'the variable'): Step[] {
  const steps: Step[] = [];
  try {
    const rest = `.${path}`.replace(STEP, (_, name?: string, index?: string, args?: string) => {
      steps.push(name?.trim() ?? (index ? String(literals(index)) : literals(args ?? '')));
      return '';
    });
    if (!rest) return steps;
  } catch {
    // An argument is no literal.
  }
  return fail(`${field} must be a path such as sdk.get('user').id, not "${path}".`);
}

function literals(list: string): unknown[] {
  const json = list.replace(QUOTED, (_, _quote, text: string) => JSON.stringify(text));
  return JSON.parse(`[${json}]`) as unknown[];
}

/** Gives `undefined` where the path breaks off, as it does until the page's scripts have loaded. */
export function followPath(root: unknown, steps: Step[]): unknown {
  let owner: unknown;
  let value = root;
  for (const step of steps) {
    [owner, value] = Array.isArray(step)
      ? [undefined, (value as ((...args: unknown[]) => unknown) | undefined)?.apply(owner, step)]
      : [value, (value as Record<string, unknown> | undefined)?.[step]];
  }
  return value;
}
