// Which pages may hold the frame. The browser's word decides, and the policy backs it up.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { HttpError } from '../http.js';

export function refuseOtherSites({ headers }: IncomingMessage): void {
  if (headers['sec-fetch-site'] !== 'cross-site') return;
  throw new HttpError(403, "Only pages on this server's domain may show the consent frame.");
}

/**
 * The server's domain as CSP sources. Its last two labels are too wide under a suffix such as
 * co.uk, where Sec-Fetch-Site and the cookies' SameSite are exact.
 */
export function domainSources({ headers }: IncomingMessage): string[] {
  // A proxy may have rewritten Host, but a same-site referrer is on the same domain.
  const referrer = headers['sec-fetch-site'] === 'same-site' && headers.referer?.split('/')[2];
  const [, host] = /^([a-z\d][\w.-]*)(:\d+)?$/i.exec(referrer || (headers.host ?? '')) ?? [];
  if (!host) return ["'self'"];
  if (isIP(host) || !host.includes('.')) return ["'self'", `${host}:*`];
  const domain = host.split('.').slice(-2).join('.');
  return ["'self'", `${domain}:*`, `*.${domain}:*`];
}
