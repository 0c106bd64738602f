// A cookie is never overwritten: its name ends in a digest of its value, and a write removes only
// the cookies that its request carried. When two tabs write at once, both cookies stay and the next
// request merges them, where one name would have let the slower answer undo a withdrawal.
import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Decision } from '../../consent/decision.js';
import { decode, encode, encodeDecision } from '../../consent/format.js';
import { merge } from '../../consent/merge.js';
import { headerBytes, readOwnCookies, writeOwnCookie } from './cookie-header.js';
import type { Site } from './sites.js';

export interface DecisionJar {
  /** What the browser keeps for the site's group, unmerged. */
  kept: Decision[];
  /**
   * Replaces `kept`, and returns the names of those that found no room. Decisions for a name that
   * is kept already are always stored, so a full jar never refuses a withdrawal.
   */
  save: (decisions: Decision[]) => string[];
}

export interface DecisionCookies {
  open: (request: IncomingMessage, response: ServerResponse, site: Site) => DecisionJar;
}

/** Common proxies refuse a Cookie header over 8 KiB, and the site has cookies of its own. */
export const MAX_TOTAL_BYTES = 7000;
/** Browsers drop a cookie over 4,096 bytes. */
const MAX_VALUE_BYTES = 3800;
const DIGEST_LENGTH = 8;
const NAME_OF_ANY_COOKIE = 'x'.repeat(2 * DIGEST_LENGTH + 1);

const digest = (text: string): string =>
  createHash('sha256').update(text).digest('base64url').slice(0, DIGEST_LENGTH);

export function createDecisionCookies(lifetimeMs: number): DecisionCookies {
  return {
    open(request, response, { host, hosts }) {
      // A group writes under its first host, and reads all, so joining a group keeps old answers.
      const prefixes = hosts.map((member) => `${digest(member)}.`);
      const isOurs = ([name]: [string, string]): boolean =>
        prefixes.some((prefix) => name.startsWith(prefix));
      const all = readOwnCookies(request);
      const own = all.filter(isOurs);
      const kept = own.flatMap(([, value]) => decode(value) ?? []);

      function save(decisions: Decision[]): string[] {
        const others = all.filter((cookie) => !isOurs(cookie));
        const room = others.reduce((left, pair) => left - headerBytes(...pair), MAX_TOTAL_BYTES);
        const { fitting, leftOut } = fit(decisions, merge(kept), room);
        const values = chunk(fitting);
        if (values.join() === own.map(([, value]) => value).join()) return leftOut;

        const prefix = `${digest(hosts[0] ?? host)}.`;
        const written = new Map(values.map((value) => [prefix + digest(value), value]));
        for (const [name, value] of written) writeOwnCookie(response, name, value, lifetimeMs);
        for (const [name] of own) if (!written.has(name)) writeOwnCookie(response, name, '', 0);
        return leftOut;
      }

      return { kept, save };
    },
  };
}

function fit(
  decisions: Decision[],
  known: Map<string, Decision>,
  room: number,
): { fitting: Decision[]; leftOut: string[] } {
  const bytes = (list: Decision[]): number =>
    chunk(list).reduce((sum, value) => sum + headerBytes(NAME_OF_ANY_COOKIE, value), 0);
  if (bytes(decisions) <= room) return { fitting: decisions, leftOut: [] };

  const winners = [...merge(decisions).values()];
  const fitting = winners.filter(({ name }) => known.has(name));
  const leftOut: string[] = [];
  for (const decision of winners.filter(({ name }) => !known.has(name))) {
    if (!leftOut.length && bytes([...fitting, decision]) <= room) fitting.push(decision);
    else leftOut.push(decision.name);
  }
  return { fitting, leftOut };
}

/** The values of as many cookies as the decisions need. */
function chunk(decisions: Decision[]): string[] {
  const chunks: Decision[][] = [];
  let length = Infinity;
  for (const decision of decisions) {
    const added = encodeDecision(decision).length + 1;
    if (length + added > MAX_VALUE_BYTES) {
      chunks.push([]);
      length = 0;
    }
    chunks.at(-1)?.push(decision);
    length += added;
  }
  return chunks.map(encode);
}
