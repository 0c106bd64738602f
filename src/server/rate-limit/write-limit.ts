import { HttpError } from '../http/http.js';
import type { Services } from '../services.js';
import type { Settings } from '../settings/types.js';
import { callerOf } from './caller.js';

const WINDOW_MS = 60_000;
const MAX_CALLERS = 100_000;

/** Counts in memory, and forgets every address when the minute is over. */
export function createWriteLimit({ rateLimit, trustProxy }: Settings): Services['limitWrites'] {
  const counts = new Map<string, number>();
  let windowEnd = -Infinity;

  return (request) => {
    if (!rateLimit) return;
    const now = performance.now();
    // A flood of addresses starts the minute afresh: to refuse newcomers would lock visitors out.
    if (now >= windowEnd || counts.size >= MAX_CALLERS) {
      counts.clear();
      windowEnd = now + WINDOW_MS;
    }

    const caller = callerOf(request, trustProxy);
    const count = counts.get(caller) ?? 0;
    if (count >= rateLimit) {
      throw new HttpError(429, `An address may write ${rateLimit} times a minute.`, {
        'Retry-After': String(Math.ceil((windowEnd - now) / 1000)),
      });
    }
    counts.set(caller, count + 1);
  };
}
