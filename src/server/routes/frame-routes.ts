import { aVersion } from '../../config/checks.js';
import { toId } from '../../consent/purpose.js';
import type { Requests, Responses, Visit } from '../../frame/protocol.js';
import { aScope, outdated, someScopes } from '../../frame/scopes.js';
import { aBoolean, anObject, aString, matching, wholeNumber, type Check } from '../../lib/check.js';
import { headerBytes, readOwnCookies } from '../browser/cookie-header.js';
import { MAX_TOTAL_BYTES } from '../browser/decision-cookies.js';
import { framePage } from '../frame/page.js';
import { frameReceipts } from '../frame/receipts.js';
import { MAX_TIME, openScopeBook, type ScopeBook } from '../frame/scope-book.js';
import { HttpError, readJson, sendJson, type Route, type Routes } from '../http.js';
import type { Services } from '../services.js';

const aBaseLanguage = matching('two lower-case letters', /^[a-z]{2}$/);

const VISIT: Record<keyof Visit, Check> = {
  origin: aString,
  time: wholeNumber(0, MAX_TIME),
  gpc: aBoolean,
};

const FIELDS: { [Name in keyof Requests]: Record<keyof Requests[Name], Check> } = {
  query: { scopes: (value, field) => someScopes(value ?? [], field) },
  revoke: { scopes: someScopes, language: aBaseLanguage },
  answer: { scope: aScope, isGranted: aBoolean, language: aBaseLanguage, version: aVersion },
};

export function frameRoutes(services: Services): Routes {
  function route<Name extends keyof Requests>(
    name: Name,
    serve: (book: ScopeBook, body: Requests[Name]) => Responses[Name],
  ): Route {
    const checks = Object.entries<Check>({ ...VISIT, ...FIELDS[name] });
    const aBody: Check = (body, field) => {
      anObject(body, field);
      for (const [key, check] of checks) check((body as Record<string, unknown>)[key], key);
    };

    return async (request, response) => {
      const body = (await readJson(request, aBody)) as Visit & Requests[Name];
      const site = services.sites.ofFrame(request, body.origin);
      const bytes = readOwnCookies(request).reduce((sum, pair) => sum + headerBytes(...pair), 0);
      const book = openScopeBook(services, services.cookies.open(request, response, site), {
        time: body.time,
        gpc: body.gpc || request.headers['sec-gpc'] === '1',
        isCrowded: bytes > MAX_TOTAL_BYTES / 2,
      });
      sendJson(response, serve(book, body));
    };
  }

  return {
    'GET /proxy': framePage(services),
    'POST /proxy/query': route('query', (book, { scopes }) => ({
      answers: book.read(scopes?.map(toId)),
    })),
    'POST /proxy/revoke': route('revoke', (book, { scopes, language }) =>
      book.write(scopes.map(toId), null, language),
    ),
    'POST /proxy/answer': route('answer', (book, { scope, isGranted, language, version }) => {
      const id = toId(scope);
      if (isGranted && version !== book.versionOf(id)) throw new HttpError(409, outdated(id));
      return book.write([id], Number(isGranted), language);
    }),
    'POST /proxy/receipts': frameReceipts(services),
  };
}
