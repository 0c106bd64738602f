import { aVersion } from '../../config/checks.js';
import { MAX_DECISION_TIME } from '../../consent/decision.js';
import { toId } from '../../consent/purpose.js';
import type { Requests, Responses, Visit } from '../../frame/protocol.js';
import { aScope, outdated, someScopes } from '../../frame/scopes.js';
import { aBoolean, aString, fields, matching, wholeNumber, type Check } from '../../lib/check.js';
import { HttpError, readJson, sendJson, type Route, type Routes } from '../http/http.js';
import type { Services } from '../services.js';
import { framePage } from './page.js';
import { openScopeBook, type ScopeBook } from './scope-book.js';

const aBaseLanguage = matching('two lower-case letters', /^[a-z]{2}$/);

const VISIT: Record<keyof Visit, Check> = {
  origin: aString,
  time: wholeNumber(0, MAX_DECISION_TIME),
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
    const aBody = fields({ ...VISIT, ...FIELDS[name] });

    return async (request, response) => {
      const body = (await readJson(request, aBody)) as Visit & Requests[Name];
      const site = services.sites.ofFrame(request, body.origin);
      const book = openScopeBook(services, services.cookies.open(request, response, site), {
        time: body.time,
        gpc: body.gpc || request.headers['sec-gpc'] === '1',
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
  };
}
