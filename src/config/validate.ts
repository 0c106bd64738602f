import { MAX_DAYS } from '../consent/effective-value.js';
import { LANGUAGE_TAG } from '../consent/language.js';
import { PURPOSE_NAME, toId } from '../consent/purpose.js';
import {
  aBoolean,
  aString,
  listOf,
  mapOf,
  matching,
  must,
  oneOf,
  plainOrObject,
  shape,
  wholeNumber,
  type Check,
} from '../lib/check.js';
import { isWebUrl } from '../lib/is-web-url.js';
import { fail } from '../lib/report.js';
import { english } from '../texts/english.js';
import { CONSENT_TYPES, POSITIONS } from './choices.js';
import { aLanguage, aVersion } from './checks.js';
import type { Config } from './types.js';

const aPurposeName = matching('named with up to 64 letters, digits, - and _', PURPOSE_NAME);

const aLocalized = plainOrObject(
  aString,
  mapOf((text, field, tag) => {
    aLanguage(tag, `the key of ${field}`);
    aString(text, field);
  }),
);

const someTexts = shape(Object.fromEntries(Object.keys(english).map((key) => [key, aString])));

const aPurpose = shape({
  maxVersion: aVersion,
  required: aBoolean,
  gpc: aBoolean,
  title: aLocalized,
  description: aLocalized,
  signals: listOf(oneOf(Object.keys(CONSENT_TYPES))),
  cookies: listOf(aString),
  storage: listOf(aString),
});

export const CORE_CHECKS = {
  purposes: mapOf((purpose, field, name) => {
    aPurposeName(name, field);
    aPurpose(purpose, field);
  }),
  cookie: shape({
    name: matching('up to 64 letters, digits, ., - and _', /^[\w.-]{1,64}$/),
    domain: matching('a domain such as "example.com"', /^\s*[\w.-]+\s*$/),
    days: wholeNumber(1, MAX_DAYS),
  }),
  reload: aBoolean,
  privacyUrl: must('a web address', isWebUrl),
  language: aLanguage,
  banner: plainOrObject(aBoolean, shape({ position: oneOf(POSITIONS), reopen: aBoolean })),
  texts: mapOf((entry, field, key) => {
    if (LANGUAGE_TAG.test(key)) someTexts(entry, field);
    else someTexts({ [key]: entry }, 'config.texts');
  }),
  consentMode: aBoolean,
};

export function validateConfig(
  config: unknown,
  checks: Record<string, Check> = CORE_CHECKS,
): asserts config is Config {
  shape(checks)(config, 'config');
  const ids = Object.keys((config as Partial<Config>).purposes ?? {}).map(toId);
  if (!ids.length || new Set(ids).size < ids.length) {
    fail('config.purposes must name one or more purposes, each of them once.');
  }
}
