import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError, sendJson, type Routes } from './http.js';

/** `next` gets the requests for paths that are not ours, as Express expects. */
export type Router = (
  request: IncomingMessage,
  response: ServerResponse,
  next?: () => void,
) => void;

export function createRouter(routes: Routes): Router {
  const table = new Map(Object.entries(routes));
  const keys = [...table.keys()].map((key) => key.split(' '));

  async function dispatch(...[request, response, next]: Parameters<Router>): Promise<void> {
    const path = request.url?.replace(/\?.*/s, '') ?? '';
    const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
    const route = table.get(`${method} ${path}`);
    if (route) {
      await route(request, response);
      return;
    }
    const allowed = keys.flatMap(([other, otherPath]) => (otherPath === path ? other : [])).join();
    if (allowed) throw new HttpError(405, `Use ${allowed}.`, { Allow: allowed });
    if (!next) throw new HttpError(404, 'There is no such route.');
    next();
  }

  return (request, response, next) => {
    dispatch(request, response, next).catch((error: unknown) => refuse(response, error));
  };
}

function refuse(response: ServerResponse, error: unknown): void {
  if (!(error instanceof HttpError)) console.error(error);
  const { status, message, headers } =
    error instanceof HttpError ? error : new HttpError(500, 'The server failed. See its log.');
  if (response.headersSent) {
    response.destroy();
    return;
  }
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.setHeader('Access-Control-Expose-Headers', 'Retry-After');
  sendJson(response, { error: message }, status);
}
