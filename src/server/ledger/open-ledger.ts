import type { Settings } from '../settings/types.js';
import { createLedger } from './ledger.js';
import { openDatabase } from './open-database.js';
import { keepPruning } from './prune.js';
import type { Ledger } from './types.js';

const PATIENCE_MS = 2000;

export function openLedger({ database: location, retention, ttl }: Settings): Ledger | undefined {
  if (!location) return undefined;
  const database = openDatabase(location, { patienceMs: PATIENCE_MS, mayCreate: true });
  const ledger = createLedger(database);
  const closing = new AbortController();
  if (retention) keepPruning(database, { retention, ttl }, closing.signal);
  return {
    ...ledger,
    close() {
      closing.abort();
      return ledger.close();
    },
  };
}
