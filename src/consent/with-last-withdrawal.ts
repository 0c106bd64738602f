import type { Decision } from './decision.js';
import { merge } from './merge.js';

/**
 * Each purpose's winner, and before a grant the last refusal or reset that it followed. That one
 * shows which withdrawal the grant knew of, and makes the same withdrawal harmless if it is resent.
 */
export function withLastWithdrawal(decisions: Decision[]): Decision[] {
  const withdrawals = merge(decisions.filter(({ value }) => !value));
  return [...merge(decisions).values()].flatMap((winner) => {
    const withdrawal = winner.value ? withdrawals.get(winner.name) : undefined;
    return withdrawal ? [withdrawal, winner] : [winner];
  });
}
