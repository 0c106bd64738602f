import type { DeclaredPurpose } from '../config/types.js';
import type { Consent } from '../consent/state.js';
import { readCookies, writeCookie } from '../cookie/jar.js';

/** What common vendors store, in cookies or web storage. docs/vendors.md says whose each name is. */
const COMMON_NAMES = new Map([
  ['analytics', '_ga _ga_* _gid _gat* _pk_* _clck _clsk _hj* adi:*'],
  ['marketing', '_gcl_* _gac_* _fbp _fbc _uet* _ttp _pin_unauth li_fat_id'],
]);

/** Removes what a purpose stored when it is withdrawn, and on each load: vendors write it again. */
export function cleanUpAfterWithdrawals(
  consent: Consent<DeclaredPurpose>,
  consentCookie: string,
): void {
  function sweep(): void {
    for (const purpose of consent.purposes) {
      // A visitor who has not answered here may have agreed on a sibling host that shares these.
      const isAnswered = consent.decision(purpose) ?? consent.value(purpose) === 0;
      if (isAnswered && !consent.value(purpose)) removeStored(purpose, consentCookie);
    }
  }
  sweep();
  consent.subscribe(sweep);
}

function removeStored(
  { id, cookies = [], storage = [] }: DeclaredPurpose,
  consentCookie: string,
): void {
  const common = COMMON_NAMES.get(id)?.split(' ') ?? [];
  const isCookie = matcher([...common, ...cookies]);
  const isKey = matcher([...common, ...storage]);
  for (const [name] of readCookies(window)) {
    if (name !== consentCookie && isCookie(name)) removeCookie(name);
  }
  try {
    for (const area of [localStorage, sessionStorage]) {
      for (const key of Object.keys(area)) {
        // Our own keys may hold a withdrawal that has yet to be sent.
        if (isKey(key) && !key.startsWith('dperms:')) area.removeItem(key);
      }
    }
  } catch {
    // Where storage is blocked, vendors could not use it either.
  }
}

function matcher(patterns: string[]): (name: string) => boolean {
  const expressions = patterns.map((pattern) => {
    const source = pattern
      .trim()
      .replace(/[^\w*]/g, '\\$&')
      .replaceAll('*', '.*');
    return new RegExp(`^${source}$`);
  });
  return (name) => expressions.some((expression) => expression.test(name));
}

/** A page cannot see a cookie's domain or path, so this tries each one that it could have. */
function removeCookie(name: string): void {
  const labels = location.hostname.split('.');
  const domains = ['', ...labels.map((_, index) => labels.slice(index).join('.'))];
  const segments = location.pathname.split('/');
  const parents = segments.map((_, index) => segments.slice(0, index + 1).join('/'));
  for (const domain of domains) {
    for (const parent of parents) {
      for (const path of [parent, `${parent}/`])
        writeCookie(window, name, '', { days: 0, domain, path });
    }
  }
}
