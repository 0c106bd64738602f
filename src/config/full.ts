// The config of the whole runtime: the core's keys, and those of the watcher and the server.
import { checkIdentityPurposes, identityChecks } from '../identity/checks.js';
import { listOf, matching, must, wholeNumber } from '../lib/check.js';
import { isWebUrl } from '../lib/is-web-url.js';
import type { Config } from './types.js';
import { CORE_CHECKS, validateConfig } from './validate.js';

const anOrigin = matching(
  'an origin such as "https://example.org"',
  /^\s*https?:\/\/[^\s/?#*@]+\/?\s*$/i,
);
const aWebUrl = must('a web address', isWebUrl);

const CHECKS = {
  ...CORE_CHECKS,
  ...identityChecks,
  server: must(
    'an address such as "https://consent.example.com"',
    (url) => isWebUrl(url) && /^\s*(https?:|\/)/i.test(url as string),
  ),
  syncTimeout: wholeNumber(0, 30_000),
  linkedOrigins: listOf((origin, field) => {
    anOrigin(origin, field);
    aWebUrl(origin, field);
  }),
};

export const CONFIG_KEYS = Object.keys(CHECKS);

export function validateFullConfig(config: unknown): asserts config is Config {
  validateConfig(config, CHECKS);
  checkIdentityPurposes(config);
}
