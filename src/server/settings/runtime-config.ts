import type { Config } from '../../config/types.js';
import { validateConfig } from '../../config/validate.js';

export const RUNTIME_KEYS: readonly string[] =
  'purposes cookie reload privacyUrl language banner texts consentMode'.split(' ');

/** The runtime's part of the options or of the config file, checked, if there is any. */
export function runtimeConfig(entries: Record<string, unknown>): Config | undefined {
  const own = Object.entries(entries).filter(
    ([key, value]) => RUNTIME_KEYS.includes(key) && value !== undefined,
  );
  if (!own.length) return undefined;
  const config = Object.fromEntries(own);
  validateConfig(config);
  return config;
}
