// Small helpers for writing statements.
import type { Query, Value } from './database.js';

/** The last millisecond of the year 9999. */
const LAST_STORABLE_TIME = 253_402_300_799_999;
const ROWS_PER_INSERT = 50;

/** Keyed by column. */
export type Row = Record<string, Value>;

/** PostgreSQL refuses NUL, and half of a surrogate pair has no UTF-8. */
export function storableText(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

/** The nearest time that a column holds and an export can write as a date. */
export function storableTime(time: number): number {
  return Math.min(Math.max(Math.round(time), 0), LAST_STORABLE_TIME);
}

/** `$first, $first + 1, …` for each of the values. */
export function placeholders(values: unknown[], first = 1): string {
  return values.map((_, index) => `$${first + index}`).join(', ');
}

/** Inserts rows that have the same columns, except those whose key is taken. */
export async function insertNew(query: Query, table: string, rows: Row[]): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    const some = rows.slice(start, start + ROWS_PER_INSERT);
    const tuples = some.map((_, index) => `(${placeholders(columns, index * columns.length + 1)})`);
    await query(
      `INSERT INTO ${table} (${columns.join()}) VALUES ${tuples.join()} ON CONFLICT DO NOTHING`,
      some.flatMap((row) => Object.values(row)),
    );
  }
}
