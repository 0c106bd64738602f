import type { Services } from '../services.js';
import type { Settings } from '../settings/types.js';

export const openLedgerServices: (
  settings: Settings,
) => Pick<Services, 'ledger' | 'verifyToken' | 'limitWrites'> = () => ({
  verifyToken: () => Promise.resolve(undefined),
  limitWrites: () => undefined,
});
