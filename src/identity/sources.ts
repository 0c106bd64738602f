import { getCookie } from '../cookie/get-cookie.js';
import { writeCookie } from '../cookie/jar.js';
import { randomId } from '../lib/random-id.js';
import { followPath, parsePath } from './path.js';
import { parseQuery } from './structures.js';
import type { IdentityType } from './types.js';
import { isPresent } from './values.js';

/** Gives the values under a name, oldest first. `domain` is for a cookie that it may create. */
export type Source = (win: Window, name: string, domain?: string) => unknown[];

/** The longest that browsers allow. */
const MANAGED_DAYS = 400;

function dataLayer(win: Window, name: string): unknown[] {
  let values: unknown[] = [];
  for (const entry of (win as { dataLayer?: unknown[] }).dataLayer ?? []) {
    if (typeof entry !== 'object' || !entry || !(name in entry)) continue;
    const value = (entry as Record<string, unknown>)[name];
    // Nothing ever leaves the list, so a page signs out by pushing an empty value.
    if (isPresent(value)) values.push(value);
    else values = [];
  }
  return values.flat();
}

function managedCookie(win: Window, name: string, domain?: string): unknown[] {
  if (!isPresent(getCookie(win, name))) {
    writeCookie(win, name, randomId(), { days: MANAGED_DAYS, domain });
  }
  // An id that the browser refused would be another one at each poll.
  return [getCookie(win, name)];
}

export const SOURCES: Record<IdentityType, Source> = {
  cookie: (win, name) => [getCookie(win, name)],
  dataLayer,
  window: (win, path) => [followPath(win, parsePath(path.replace(/^window\./, '')))],
  localStorage: (win, name) => [win.localStorage.getItem(name)],
  sessionStorage: (win, name) => [win.sessionStorage.getItem(name)],
  queryString: (win, name) => parseQuery(win.location.search).getAll(name),
  managedCookie,
  managed: managedCookie,
};
