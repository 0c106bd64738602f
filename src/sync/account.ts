import type { Decision } from '../consent/decision.js';
import { decode, encode } from '../consent/format.js';
import { merge } from '../consent/merge.js';
import { jwtClaims } from '../lib/jwt-claims.js';
import { warn } from '../lib/report.js';
import { createShelf } from '../lib/shelf.js';
import { unsentOf, unsentShelf, type Unsent } from './unsent.js';

/** A person who is or was signed in on this page. */
export interface Session {
  /** Tells people apart in storage without naming them. */
  key: string;
  /** Held in memory only. */
  token: string;
  unsent: Unsent;
  /** The server did not trust the token. */
  isRefused?: boolean;
}

/** Where the page keeps the signed-in person's token. */
export interface TokenSource {
  accountToken: () => string | undefined;
  subscribe: (listener: () => void) => void;
  /** Looks again now. */
  refresh: () => void;
}

export interface Accounts {
  /** Everybody who has signed in on this page: what they chose is sent even after they leave. */
  sessions: Map<string, Session>;
  /** The person who is signed in, unless the server refused their token. */
  current: () => Session | undefined;
  /** The decisions of the person who is signed in. */
  overlay: () => Decision[];
  /** Keeps the server's answer, so that the account's withdrawals also hold while it is down. */
  remember: (session: Session, decisions: Decision[]) => void;
}

/** Calls `onSwitch` when somebody signs in or out, and `onChange` when another tab has news. */
export function followAccounts(
  source: TokenSource,
  onSwitch: () => void,
  onChange: () => void,
): Accounts {
  const copies = createShelf('account');
  const sessions = new Map<string, Session>();
  const copyOf = ({ key }: Session): Decision[] => decode(copies.get(key) ?? '') ?? [];
  let token = source.accountToken();
  let session = openSession();

  function openSession(): Session | undefined {
    if (!token) return undefined;
    const subject = jwtClaims(token)?.sub;
    if (typeof subject !== 'string') {
      warn('ignored an account identity that is not a JWT with a "sub". Have your site sign one.');
      return undefined;
    }
    const key = digest(subject);
    const opened = { key, token, unsent: unsentOf(key) };
    sessions.set(key, opened);
    return opened;
  }

  source.subscribe(() => {
    if (token === source.accountToken()) return;
    token = source.accountToken();
    session = openSession();
    onSwitch();
  });
  for (const shelf of [copies, unsentShelf]) {
    shelf.watch(() => {
      // A hidden tab does not poll, and may have missed the sign-in.
      source.refresh();
      onChange();
    });
  }

  return {
    sessions,
    current: () => (session?.isRefused ? undefined : session),
    overlay() {
      const decisions = session ? [...copyOf(session), ...session.unsent.list()] : [];
      // A token that expires must not hand the person back to a grant that they withdrew.
      return session?.isRefused
        ? [...merge(decisions).values()].filter(({ value }) => !value)
        : decisions;
    },
    remember(owner, decisions) {
      if (owner.key !== session?.key) {
        // Whoever has left gets a copy updated, but never a new one.
        if (!copies.get(owner.key)) return;
      } else {
        for (const key of copies.keys()) if (key !== owner.key) copies.set(key, undefined);
      }
      const merged = [...merge([...copyOf(owner), ...decisions]).values()];
      if (merged.length) copies.set(owner.key, encode(merged));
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
