// Who is asking. Only headers that a page cannot set are believed.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from '../http/http.js';
import { createSparingLog } from '../log.js';
import type { Settings } from '../settings/types.js';
import { isWithin, parentDomain } from './parent-domain.js';

export interface Site {
  host: string;
  /** The hosts that share its decisions, itself included. */
  hosts: string[];
}

export interface Sites {
  /** The page that made a request, which may then read the answer. Throws a 403 for a stranger. */
  ofPage: (request: IncomingMessage, response: ServerResponse) => Site;
  /** The page around our own frame, whose origin the frame has from the browser. Or a 403. */
  ofFrame: (request: IncomingMessage, parentOrigin: string) => Site;
  /** The host that a caller with no page names, which may be none. Or a 403. */
  named: (host?: string) => Site;
  /** Throws an error with this status unless `-origins` allows the origin. */
  requireListed: (origin: string, status: number) => void;
}

export function createSites({ origins, groups }: Settings): Sites {
  const groupOf = new Map(groups.flatMap((hosts) => hosts.map((host) => [host, hosts])));
  const siteOf = (host: string): Site => ({ host, hosts: groupOf.get(host) ?? [host] });
  const log = createSparingLog();

  /** The page cannot read this refusal, so the log is the only place to learn of it. */
  function refuse(status: number, message: string): never {
    log(message);
    throw new HttpError(status, message);
  }

  function requireListed(origin: string, status: number): void {
    if (!origins.length || origins.includes(origin)) return;
    refuse(status, `${hostOf(origin) ? origin : 'That origin'} is not served. Add it to -origins.`);
  }

  function siteAt(origin: string): Site {
    const host = hostOf(origin);
    if (!host) throw new HttpError(403, 'The request must come from a web page, with its Origin.');
    requireListed(origin, 403);
    return siteOf(host);
  }

  return {
    ofPage(request, response) {
      const { origin = '' } = request.headers;
      const site = siteAt(origin);
      if (!isSameSite(request, site.host)) {
        refuse(403, `${origin} is not served: it is not on this server's domain.`);
      }
      response.setHeader('Access-Control-Allow-Origin', origin);
      response.setHeader('Access-Control-Allow-Credentials', 'true');
      return site;
    },
    ofFrame({ headers }, parentOrigin) {
      const relation = headers['sec-fetch-site'];
      const isOwn = relation
        ? relation === 'same-origin'
        : !!headers.origin && headers.origin.split('//')[1] === headers.host;
      if (!isOwn) throw new HttpError(403, 'Only the consent frame may use this route.');
      return siteAt(parentOrigin);
    },
    named(name = '') {
      const host = name.trim().toLowerCase();
      if (host && origins.length && !origins.some((origin) => hostOf(origin) === host)) {
        refuse(403, `${host} is not served. Add it to -origins.`);
      }
      return siteOf(host);
    },
    requireListed,
  };
}

function hostOf(origin: string): string | undefined {
  return /^https?:\/\/([\w.-]{1,253}|\[[\da-f:]+\])(:\d{1,5})?$/.exec(origin)?.[1];
}

function isSameSite({ headers }: IncomingMessage, host: string): boolean {
  const relation = headers['sec-fetch-site'];
  if (relation) return relation === 'same-site' || relation === 'same-origin';
  // Safari before 16.4 does not tell. SameSite keeps the cookies safe if this guess is too wide.
  return isWithin(host, parentDomain(hostOf(`http://${headers.host ?? ''}`) ?? ''));
}
