import { aCookieName } from '../cookie/cookie-name.js';
import { aFunction, anObject, matching, oneOf } from '../lib/check.js';
import { parsePath } from './path.js';
import { SOURCES } from './sources.js';
import { STRUCTURES } from './structures.js';
import type { ComputedIdentity, Identity } from './types.js';

export function isManaged(identity: object): identity is Identity {
  return !!(identity as Partial<Identity>).type?.startsWith('managed');
}

/** Throws unless the identity can be read. Keys that play no part in that are let through. */
export function checkIdentity(identity: Identity | ComputedIdentity, field: string): void {
  anObject(identity, field);
  oneOf(Object.keys(STRUCTURES))(identity.format || 'string', `${field}.format`);
  oneOf(['none', 'base64'])(identity.encoding || 'none', `${field}.encoding`);
  if ('read' in identity) {
    aFunction(identity.read, `${field}.read`);
    return;
  }
  oneOf(Object.keys(SOURCES))(identity.type, `${field}.type`);
  const aVariable = isManaged(identity) ? aCookieName : matching('a name', /\S/);
  aVariable(identity.variable, `${field}.variable`);
  if (identity.type === 'window') parsePath(identity.variable, `${field}.variable`);
}
