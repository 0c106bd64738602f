import { once } from 'node:events';
import { request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { startSite } from './site.js';

/**
 * Puts test sites on Web Test Runner's own origin, so that a test can reach into their pages. Each
 * is under /sites/<id>/, where no cache can hide a request. stage.js is the other end.
 */
export function siteMiddleware() {
  const sites = new Map();

  return async (context, next) => {
    const [, id, path] = /^\/sites\/(\w+)(\/.*)/.exec(context.url) ?? [];
    if (!id) return next();
    const { method, headers, req, res } = context;
    if (path === '/' && method === 'POST') sites.set(id, await startSite());
    const site = sites.get(id);
    if (!site) return undefined;

    context.status = 204;
    if (method === 'PUT') {
      site.serve(path, await buffer(req), JSON.parse(headers['answer-headers']));
    } else if (method === 'DELETE') {
      sites.delete(id);
      site.close();
    } else if (path === '/') {
      context.status = 200;
      context.body = { requests: site.requests, vendorRequests: site.vendorRequests() };
    } else {
      const forwarded = req.pipe(forward(site.url(path, '127.0.0.1'), { method, headers }));
      // The site may close with a request under way.
      const [answer] = await once(forwarded, 'response').catch(() => []);
      if (!answer) return undefined;
      // The runner prints every 404, and tests ask for missing files on purpose.
      const status = answer.statusCode === 404 ? 410 : answer.statusCode;
      context.respond = false;
      answer.pipe(res.writeHead(status, answer.headers));
    }
    return undefined;
  };
}
