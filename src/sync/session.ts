import type { Decision } from '../consent/decision.js';
import { merge } from '../consent/merge.js';
import { jwtClaims } from '../lib/jwt-claims.js';
import { warn } from '../lib/report.js';
import { createDecisionShelf } from './decision-shelf.js';
import { unsentOf, type Unsent } from './unsent.js';

/** A person who is or was signed in on this page. */
export interface Session {
  /** Tells people apart in storage without naming them. */
  key: string;
  /** Held in memory only. */
  token: string;
  unsent: Unsent;
  /** The server did not trust the token. */
  isRefused?: boolean;
  /** What this browser knows of the account. */
  decisions: () => Decision[];
  /** Keeps the server's answer, so that the account's withdrawals also hold while it is down. */
  remember: (answered: Decision[]) => void;
}

export function openSession(token: string): Session | undefined {
  const subject = jwtClaims(token)?.sub;
  if (typeof subject !== 'string' && typeof subject !== 'number') {
    warn('ignored an account identity that is not a JWT with a "sub". Have your site sign one.');
    return undefined;
  }
  const key = digest(String(subject));
  const unsent = unsentOf(key);
  const copy = createDecisionShelf(`account:${key}`);

  return {
    key,
    token,
    unsent,
    decisions: () => [...merge([...unsent.list(), ...copy.list()]).values()],
    remember(answered) {
      for (const decision of answered) {
        copy.set(decision.name, [...merge([...copy.get(decision.name), decision]).values()]);
      }
    },
  };
}

/** 64-bit FNV-1a. `crypto.subtle` would answer too late for a choice that is made now. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(36);
}
