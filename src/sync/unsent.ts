import type { Decision } from '../consent/decision.js';
import { decode, encode } from '../consent/format.js';
import { merge } from '../consent/merge.js';
import { withLastWithdrawal } from '../consent/with-last-withdrawal.js';
import { createShelf } from '../lib/shelf.js';

/** The choices of the device, or of one account, that the server has yet to confirm. */
export interface Unsent {
  /** `replaced` is what the page held for the purpose until now. */
  add: (decision: Decision, replaced: Decision | undefined) => void;
  list: () => Decision[];
  /** Forgets what was sent, and returns the part of the server's answer that is safe to take. */
  confirm: (sent: Decision[], answered: Decision[]) => Decision[];
}

export const unsentShelf = createShelf('unsent');

export function unsentOf(owner: string): Unsent {
  const keyOf = (name: string): string => `${owner}:${name}`;
  const read = (key: string): Decision[] => decode(unsentShelf.get(key) ?? '') ?? [];

  return {
    add(decision, replaced) {
      const key = keyOf(decision.name);
      const earlier = [...read(key), ...(replaced ? [replaced] : [])];
      const withdrawals = earlier.filter(({ value, time }) => !value && time < decision.time);
      unsentShelf.set(key, encode(withLastWithdrawal([...withdrawals, decision])));
    },
    list: () => unsentShelf.keys().flatMap((key) => (key.startsWith(keyOf('')) ? read(key) : [])),
    confirm(sent, answered) {
      for (const { name, time } of merge(sent).values()) {
        if (read(keyOf(name)).at(-1)?.time === time) unsentShelf.set(keyOf(name), undefined);
      }
      // The answer knows nothing of a choice that was made since, and may bear a later date.
      return answered.filter(({ name, value }) => !value || !read(keyOf(name)).length);
    },
  };
}
