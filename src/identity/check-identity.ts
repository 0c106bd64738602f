import { fail } from '../lib/report.js';
import { SOURCES } from './sources.js';
import { STRUCTURES } from './structures.js';
import type { AnyIdentity } from './types.js';

/** Throws unless the identity says where to look, with a known type and format. */
export function checkIdentity({ read, type, variable, format }: AnyIdentity, field: string): void {
  if (format) checkKey(STRUCTURES, format, `${field}.format`);
  if (read) return;
  checkKey(SOURCES, type as string, `${field}.type`);
  if (!variable) fail(`${field}.variable must be a name.`);
}

// `oneOf` would bring the config's checks into `dperms/identity`, which has no room for them.
function checkKey(table: object, key: string, field: string): void {
  const keys = Object.keys(table);
  if (!keys.includes(key)) fail(`${field} must be one of ${keys.join(', ')}, not "${key}".`);
}
