import { CONSENT_TYPES, type ConsentType } from '../config/choices.js';
import type { DeclaredPurpose } from '../config/types.js';
import type { Consent } from '../consent/state.js';
import { attempt } from '../lib/report.js';
import { dataLayer, VENDORS, type Phase, type States } from './vendors.js';

export function signalDefaults({ purposes }: Consent<DeclaredPurpose>): void {
  signal('default', purposes, ({ required }) => required);
}

/** Tells vendors of each change. Returns a function that tells them a stored answer. */
export function signalChanges({
  purposes,
  value,
  subscribe,
}: Consent<DeclaredPurpose>): () => void {
  function update(): void {
    signal('update', purposes, value);
    const values = Object.fromEntries(purposes.map((purpose) => [purpose.name, value(purpose)]));
    attempt(() => dataLayer().push({ event: 'dperms_consent', dperms: values }));
  }

  subscribe(update);
  return () => {
    if (purposes.some((purpose) => !purpose.required && value(purpose) !== null)) update();
  };
}

function signal(
  phase: Phase,
  purposes: DeclaredPurpose[],
  isGranted: (purpose: DeclaredPurpose) => unknown,
): void {
  const states = Object.keys(CONSENT_TYPES).map((type) => {
    const controlling = purposes.filter((purpose) => controls(purpose, type as ConsentType));
    return [type, controlling.length && controlling.every(isGranted) ? 'granted' : 'denied'];
  });
  for (const vendor of VENDORS) attempt(() => vendor(phase, Object.fromEntries(states) as States));
}

function controls({ id, signals }: DeclaredPurpose, type: ConsentType): boolean {
  return signals ? signals.includes(type) : CONSENT_TYPES[type] === id;
}
