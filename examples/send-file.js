import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** Without dot segments, so that a path stays inside its folder. */
export const urlOf = (request) => new URL(`http://localhost/${request.url.replace(/^\/+/, '')}`);

/** Sends a file of the examples, with this machine's addresses in place of the example domains. */
export async function sendFile(response, path) {
  const text = await readFile(new URL(path, import.meta.url), 'utf8').catch(() => null);
  if (text === null) return response.writeHead(404).end('Not found');
  const port = response.socket?.localPort;
  response.writeHead(200, {
    'Content-Type': TYPES[extname(path)] ?? 'text/plain',
    'Cache-Control': 'no-store',
  });
  response.end(
    text
      .replaceAll('https://vendor.example', `http://127.0.0.1:${port}/vendor`)
      .replace(/https:\/\/(\w+)\.shop\.example/g, `http://$1.shop.localhost:${port}`),
  );
}
