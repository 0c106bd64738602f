// The config's identity settings. Nothing here touches the DOM: the server checks configs too.
import { declarePurposes, toId, type Purpose } from '../consent/purpose.js';
import {
  aBoolean,
  aFunction,
  aString,
  mapOf,
  must,
  oneOf,
  shape,
  wholeNumber,
  type Check,
} from '../lib/check.js';
import { fail } from '../lib/report.js';
import { checkIdentity, isManaged } from './check-identity.js';
import type { Identity, IdentityConfig, IdentitySettings } from './types.js';

/** A timer with a longer delay fires at once. */
const aDelay = wholeNumber(0, 2 ** 31 - 1);

const hasKnownKeys = shape({
  type: aString,
  variable: aString,
  read: aFunction,
  format: aString,
  encoding: aString,
  key: aString,
  verifierID: aString,
  priority: must('a number', Number.isFinite),
  purpose: aString,
  account: aBoolean,
});

export function anIdentity(value: unknown, field: string): void {
  hasKnownKeys(value, field);
  const identity = value as IdentityConfig & Partial<Identity>;
  checkIdentity(identity, field);
  const { type, purpose, account } = identity;
  if (account && purpose) {
    fail(`${field} is an account, so it takes no purpose: a withdrawal would sign the person out.`);
  }
  if (account && type === 'queryString') {
    fail(`${field} is an account, so it cannot be a queryString: a link could plant one.`);
  }
  if (isManaged(identity) && !purpose) fail(`${field} creates a cookie, so it needs a purpose.`);
}

export const identityChecks: Record<'identities' | 'watch', Check> = {
  identities: mapOf(anIdentity),
  watch: shape({ interval: aDelay, timeout: aDelay }),
};

export function checkPurpose(
  { purpose }: IdentityConfig,
  field: string,
  declared: Purpose[],
): void {
  if (purpose === undefined || declared.some(({ id }) => id === toId(purpose))) return;
  oneOf(declared.map(({ name }) => name))(purpose, `${field}.purpose`);
}

/** For a config that has passed `identityChecks`. */
export function checkIdentityPurposes(config: IdentitySettings & { purposes: object }): void {
  const declared = declarePurposes(config.purposes as Record<string, object>);
  mapOf((identity, field) => checkPurpose(identity as IdentityConfig, field, declared))(
    config.identities ?? {},
    'config.identities',
  );
}
