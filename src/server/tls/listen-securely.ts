import { createServer as createPlainServer, type RequestListener } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { SecureContext } from 'node:tls';
import { listen, type Listener } from '../http/listen.js';
import { log } from '../log.js';
import type { ListenerSettings } from '../settings/types.js';
import { openAuthority, type Authority } from './acme.js';
import type { Install } from './certificate.js';
import { keepRenewed } from './keep-renewed.js';
import { followOwnCertificate } from './own-certificate.js';
import { openPemCache } from './pem-cache.js';

/** HTTPS with the site's own certificate or with ACME's, and with -domain a port that redirects. */
export async function listenSecurely(
  handler: RequestListener,
  settings: ListenerSettings,
): Promise<Listener> {
  const { host, domain: domains, tlsCert, tlsKey } = settings;
  const { server, install } = createSecureServer(handler, domains[0]);

  if (tlsCert && tlsKey) {
    followOwnCertificate(tlsCert, tlsKey, install);
    return domains.length
      ? listenWithRedirect(server, settings)
      : listen(server, host, settings.port, '-port');
  }

  const cache = openPemCache(settings.certs, settings.acmeDirectory);
  const authority = openAuthority(settings, cache);
  const listener = await listenWithRedirect(server, settings, authority);
  // A certificate each, so that one domain with broken DNS does not hold up the others.
  for (const domain of domains) void keepRenewed(domain, authority, cache, install);
  return listener;
}

function createSecureServer(
  handler: RequestListener,
  firstDomain: string | undefined,
): { server: Server; install: Install } {
  const contexts = new Map<string, SecureContext>();
  const server = createServer(
    { SNICallback: (name, use) => use(null, contexts.get(name.toLowerCase())) },
    handler,
  );
  const install: Install = ({ context, pair }, domain) => {
    if (domain) contexts.set(domain, context);
    // For clients that name no domain of ours, such as a health check.
    if (!domain || domain === firstDomain) server.setSecureContext(pair);
  };
  return { server, install };
}

async function listenWithRedirect(
  server: Server,
  { host, domain: domains, httpsPort, httpPort }: ListenerSettings,
  authority?: Authority,
): Promise<Listener> {
  const secure = await listen(server, host, httpsPort, '-https-port');
  const portSuffix = secure.port === 443 ? '' : `:${secure.port}`;

  const plainServer = createPlainServer(({ url = '', headers }, response) => {
    const answer = authority?.answer(url);
    if (answer) {
      response.writeHead(200, { 'Content-Type': 'application/octet-stream' }).end(answer);
      return;
    }
    // Only ever to a domain of ours, whatever Host says.
    const asked = headers.host?.toLowerCase().replace(/:\d+$/, '');
    const domain = domains.find((name) => name === asked) ?? domains[0] ?? '';
    const path = url.startsWith('/') ? url : '/';
    response.writeHead(308, { Location: `https://${domain}${portSuffix}${path}` }).end();
  });

  const plain = await listen(plainServer, host, httpPort, '-http-port').catch(
    async (error: unknown) => {
      await secure.close();
      throw error;
    },
  );
  log(`redirecting HTTP from port ${plain.port}.`);
  return {
    port: secure.port,
    async close() {
      await Promise.all([secure.close(), plain.close()]);
    },
  };
}
