import { once } from 'node:events';
import { createServer } from 'node:http';
import { createHandler } from 'dperms/server';

/** The built handler on a free port of the loopback interface. */
export async function startConsentServer(options = {}) {
  const handler = createHandler(options);
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  return {
    /** For a browser, a sibling of the test site. */
    origin: `http://consent.site.localhost:${port}`,
    /** For Node, which does not resolve `*.localhost`. */
    address: `http://127.0.0.1:${port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await handler.close();
    },
  };
}

/** The headers with which a browser sends a request from a page of the server's own domain. */
export function fromPage(host = 'www.site.localhost') {
  return { Origin: `http://${host}`, 'Sec-Fetch-Site': 'same-site' };
}
