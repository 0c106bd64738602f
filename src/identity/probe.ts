import { warn } from '../lib/report.js';
import { extract } from './extract.js';
import { SOURCES } from './sources.js';
import type { ComputedIdentity, Identities, Identity, IdentityType } from './types.js';
import { isPresent } from './values.js';

/** Reads one identity, and holds what it found last. */
export interface Probe {
  value?: string;
  /** Never throws. Sets `value` at once, unless it returns a promise. Skips a read under way. */
  poll: () => Promise<void> | undefined;
}

const MAX_LENGTH = 65_536;

export function createProbe(
  win: Window,
  name: string,
  identity: Identity | ComputedIdentity,
  cookieDomain?: string,
): Probe {
  const probe: Probe = { poll };
  let isReading = false;

  function poll(): Promise<void> | undefined {
    if (isReading) return undefined;
    isReading = true;
    try {
      const found =
        'read' in identity
          ? identity.read(win, name)
          : SOURCES[identity.type as IdentityType](win, identity.variable.trim(), cookieDomain);
      if (isThenable(found)) return Promise.resolve(found).then(accept).catch(refuse);
      accept(found);
    } catch (error) {
      refuse(error);
    }
    return undefined;
  }

  function accept(found: unknown): void {
    const last: unknown = [found].flat().filter(isPresent).at(-1);
    probe.value = withinLimit(extract(withinLimit(last), identity));
    isReading = false;
  }

  function refuse(error: unknown): void {
    warn(`could not read the identity "${name}".`, error);
    accept(undefined);
  }

  function withinLimit<Value>(value: Value): Value | undefined {
    if (typeof value !== 'string' || value.length <= MAX_LENGTH) return value;
    warn(`ignored the identity "${name}": its value is over 64 KiB.`);
    return undefined;
  }

  return probe;
}

/** `instanceof` would miss the promises of another window, or of a library. */
function isThenable(value: unknown): boolean {
  return !!(value as { then?: unknown } | undefined)?.then;
}

export function toIdentities(probes: Iterable<[string, Probe | undefined]>): Identities {
  return Object.fromEntries(
    [...probes].flatMap(([name, probe]) => (probe?.value ? [[name, probe.value]] : [])),
  );
}
