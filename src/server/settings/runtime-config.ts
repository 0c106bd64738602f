import { CONFIG_KEYS, validateFullConfig } from '../../config/full.js';
import type { Config } from '../../config/types.js';
import { fail } from '../../lib/report.js';

/** The runtime's part of the options or of the config file, checked, if there is any. */
export function runtimeConfig(entries: Record<string, unknown>): Config | undefined {
  const own = Object.entries(entries).filter(
    ([key, value]) => CONFIG_KEYS.includes(key) && value !== undefined,
  );
  if (!own.length) return undefined;
  const config = Object.fromEntries(own);
  validateFullConfig(config);
  refuseFunctions(config, 'config');
  return config;
}

/** The config reaches pages as JSON, which would drop them without a word. */
function refuseFunctions(value: unknown, field: string): void {
  if (typeof value === 'function') {
    fail(`${field} is a function, which cannot be sent to pages. Use Dperms.identify() there.`);
  }
  if (typeof value !== 'object' || !value) return;
  for (const [key, entry] of Object.entries(value)) refuseFunctions(entry, `${field}.${key}`);
}
