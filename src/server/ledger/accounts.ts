import type { Decision } from '../../consent/decision.js';
import { decode, encode } from '../../consent/format.js';
import type { Database, Query } from './database.js';
import { placeholders } from './sql.js';
import type { AccountKey, Ledger } from './types.js';

type Change = Parameters<Ledger['updateAccount']>[1];

export async function readAccount(query: Query, key: AccountKey): Promise<Decision[]> {
  return decisionsIn(await readCopies(query, key));
}

export async function updateAccount(
  database: Database,
  key: AccountKey,
  change: Change,
): Promise<Decision[]> {
  // Most page views change nothing, and need neither the lock nor the disk.
  const { decisions, isKept } = await preview(database.query, key, change);
  if (isKept) return decisions;

  return database.transaction(async (query) => {
    const { decisions } = await preview(query, key, change);
    // Pruning goes by this, and a decision from a fast clock holds for longer.
    const changedTime = Math.max(Date.now(), ...decisions.map(({ time }) => time));
    for (const host of key.hosts) {
      await query(
        `INSERT INTO dperms_accounts (subject, site, decisions, changed_time)
          VALUES ($1, $2, $3, $4)
          ON CONFLICT (subject, site)
          DO UPDATE SET decisions = excluded.decisions, changed_time = excluded.changed_time`,
        [key.subject, host, encode(decisions), changedTime],
      );
    }
    return decisions;
  }, `account ${key.subject}`);
}

async function preview(
  query: Query,
  key: AccountKey,
  change: Change,
): Promise<{ decisions: Decision[]; isKept: boolean }> {
  const copies = await readCopies(query, key);
  const decisions = change(decisionsIn(copies));
  const text = encode(decisions);
  const isOnEachHost = copies.length === key.hosts.length || !decisions.length;
  return { decisions, isKept: isOnEachHost && copies.every((copy) => copy === text) };
}

async function readCopies(query: Query, { subject, hosts }: AccountKey): Promise<string[]> {
  const rows = await query<{ decisions: string }>(
    `SELECT decisions FROM dperms_accounts
      WHERE subject = $1 AND site IN (${placeholders(hosts, 2)}) ORDER BY site`,
    [subject, ...hosts],
  );
  return rows.map(({ decisions }) => decisions);
}

const decisionsIn = (copies: string[]): Decision[] =>
  [...new Set(copies)].flatMap((copy) => decode(copy) ?? []);
