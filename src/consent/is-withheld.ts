import type { Purpose } from './purpose.js';
import type { Consent } from './state.js';

/**
 * Whether what the purpose stored must go. Not while it is merely unanswered: the visitor may have
 * agreed on a sibling host that shares those cookies.
 */
export function isWithheld({ decision, value }: Consent, purpose: Purpose): boolean {
  return value(purpose) === 0 || (!value(purpose) && !!decision(purpose));
}
