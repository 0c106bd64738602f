// Which pages may hold the frame. The browser's word decides, and the policy backs it up.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { isWithin, parentDomain } from '../browser/parent-domain.js';
import { HttpError } from '../http/http.js';

export function refuseOtherSites({ headers }: IncomingMessage): void {
  if (headers['sec-fetch-site'] !== 'cross-site') return;
  throw new HttpError(403, "Only pages on this server's domain may show the consent frame.");
}

/** The server's parent domain as CSP sources. */
export function domainSources({ headers }: IncomingMessage): string[] {
  const own = parentDomain(hostIn(headers.host));
  const page = headers['sec-fetch-site'] === 'same-site' && hostIn(headers.referer?.split('/')[2]);
  // A proxy may have rewritten Host, but a same-site referrer is on the same domain.
  const domain = !page || (hasSubdomains(own) && isWithin(page, own)) ? own : parentDomain(page);
  if (!domain) return ["'self'"];
  return ["'self'", `${domain}:*`, ...(hasSubdomains(domain) ? [`*.${domain}:*`] : [])];
}

const hasSubdomains = (domain: string): boolean => domain.includes('.') && !isIP(domain);

/** Empty for anything that does not belong in a policy. */
function hostIn(authority = ''): string {
  return /^([a-z\d][\w.-]*)(:\d+)?$/.exec(authority.toLowerCase())?.[1] ?? '';
}
