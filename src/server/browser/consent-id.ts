import type { IncomingMessage, ServerResponse } from 'node:http';
import { readOwnCookies, writeOwnCookie } from './cookie-header.js';

export const RANDOM_ID = /^[\da-f]{32}$/;

/** Browsers allow no more. */
const LIFETIME_MS = 400 * 86_400_000;

/** The id under which this browser's receipts are kept, if it has made one. */
export function readConsentId(request: IncomingMessage): string | undefined {
  return readOwnCookies(request).find(([name, id]) => name === 'id' && RANDOM_ID.test(id))?.[1];
}

/** The browser's id, or else the one that it proposes, which a resend after a crash repeats. */
export function settleConsentId(
  request: IncomingMessage,
  response: ServerResponse,
  proposal: string,
): string {
  const id = readConsentId(request) ?? proposal;
  writeOwnCookie(response, 'id', id, LIFETIME_MS);
  return id;
}
