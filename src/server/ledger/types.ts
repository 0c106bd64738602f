import type { Decision } from '../../consent/decision.js';
import type { Method } from '../../consent/receipt.js';

export interface NewReceipt {
  id: string;
  consentId: string;
  /** The host of the page on which the choice was made. */
  site: string;
  /** The verified `sub` of the person's token, if they were signed in. */
  subject?: string;
  decisions: Decision[];
  method: Method;
  clientTime: number;
  wording?: string;
}

/** One person, within the hosts that share decisions. */
export interface AccountKey {
  /** The hosts of the group. Each keeps its own copy, so regrouping loses and leaks nothing. */
  hosts: string[];
  subject: string;
}

/** Each method rejects within seconds if the database cannot be reached, and works again later. */
export interface Ledger {
  /** Resolves once the receipt is durable. One whose id is already there changes nothing. */
  addReceipt: (receipt: NewReceipt) => Promise<void>;
  /** What is kept for all of the hosts together, unmerged. */
  readAccount: (key: AccountKey) => Promise<Decision[]>;
  /**
   * Replaces the account's decisions on each host with what `change` makes of them, atomically also
   * between servers, and returns the result. `change` may be called more than once.
   */
  updateAccount: (key: AccountKey, change: (kept: Decision[]) => Decision[]) => Promise<Decision[]>;
  close: () => Promise<void>;
}
