import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';

/** Unlike fetch, it adds no headers, decodes nothing, and takes Host and TLS options. */
export async function rawRequest(url, options = {}) {
  const client = url.startsWith('https:') ? https : http;
  const request = client.request(url, { agent: false, ...options }).end(options.body);
  const [response] = await once(request, 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    certificate: response.socket.getPeerX509Certificate?.(),
    body: await buffer(response),
  };
}
