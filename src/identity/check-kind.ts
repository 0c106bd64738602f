import { fail } from '../lib/report.js';
import { SOURCES } from './sources.js';
import { STRUCTURES } from './structures.js';
import type { AnyIdentity } from './types.js';

/** Throws for an unknown type or format, and lists the known ones. */
export function checkKind({ read, type, format }: AnyIdentity, field: string): void {
  if (!read) checkKey(SOURCES, String(type), `${field}.type`);
  if (format) checkKey(STRUCTURES, format, `${field}.format`);
}

// `oneOf` would bring the config's checks into `dperms/identity`, which has no room for them.
function checkKey(table: object, key: string, field: string): void {
  const keys = Object.keys(table);
  if (!keys.includes(key)) fail(`${field} must be one of ${keys.join(', ')}, not "${key}".`);
}
