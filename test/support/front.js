import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * A load balancer for these servers, which takes them in turn and notes what passes. Set `fault` to a
 * function of the request, the response and `pass`, to have it fail in some way.
 */
export async function startFront(...addresses) {
  let turn = 0;
  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => '');
    front.requests.push({ path: request.url, method: request.method, body: String(body) });

    /** Resolves to a function that delivers the server's answer. */
    async function ask() {
      const { method, headers, url } = request;
      const upstream = forward(front.addresses[turn++ % front.addresses.length] + url, {
        method,
        headers,
      });
      const [answer] = await once(upstream.end(body), 'response');
      const content = await buffer(answer);
      return () => response.writeHead(answer.statusCode, answer.headers).end(content);
    }
    const pass = () =>
      ask().then(
        (deliver) => deliver(),
        () => response.writeHead(502).end(),
      );
    front.underWay++;
    response.on('close', () => front.underWay--);
    await (front.fault ? front.fault({ request, response, pass, ask }) : pass());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const front = {
    origin: `http://consent.site.localhost:${server.address().port}`,
    addresses,
    requests: [],
    underWay: 0,
    fault: undefined,
    count: (path) => front.requests.filter((request) => request.path === path).length,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return front;
}

export const DOWN = ({ response }) => response.destroy();

/** A fault that answers in the server's place, in a way that the page may read. */
export function answering(status, body, headers = {}) {
  return ({ request, response }) =>
    response
      .writeHead(status, {
        'Access-Control-Allow-Origin': request.headers.origin,
        'Access-Control-Allow-Credentials': 'true',
        'Access-Control-Expose-Headers': 'Retry-After',
        ...headers,
      })
      .end(body);
}

/** Lets requests reach the server, and holds its answers back until the result is called. */
export function holdAnswers(front) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  front.fault = async ({ ask }) => {
    const deliver = await ask();
    await released;
    deliver();
  };
  return release;
}
