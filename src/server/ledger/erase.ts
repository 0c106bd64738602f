// A subject is a person, and a consent id is a browser, which several people may have used.
import type { Database } from './database.js';
import { createRemoval } from './removal.js';

export interface Erasure {
  removed: { receipts: number; events: number; accounts: number };
  /** The person's ids on which somebody else appears too. What is anonymous there was kept. */
  sharedIds: string[];
  /** The people who signed in under the id. What is theirs was kept. */
  otherSubjects: string[];
}

/** If it is interrupted, running it again finishes the work. */
export async function erase(
  database: Database,
  { subject, id }: { subject?: string; id?: string },
): Promise<Erasure> {
  const remove = createRemoval(database);
  const removed = { receipts: 0, events: 0, accounts: 0 };
  const sharedIds: string[] = [];

  const column = async (sql: string, ...values: string[]): Promise<string[]> =>
    (await database.query<{ value: string }>(sql, values)).map(({ value }) => value).sort();

  async function removeRows(receipts: string, events: string, value: string): Promise<void> {
    const digests = await column(
      `SELECT DISTINCT wording_digest AS value FROM dperms_receipts
        WHERE ${receipts} AND wording_digest IS NOT NULL`,
      value,
    );
    removed.receipts += await remove.all('dperms_receipts', receipts, [value]);
    removed.events += await remove.all('dperms_events', events, [value]);
    // A site's own prompt may have addressed the person by name.
    for (const digest of digests) await remove.unusedWordings([digest]);
  }

  const removeAnonymous = (consentId: string): Promise<void> =>
    removeRows(
      'consent_id = $1 AND subject IS NULL',
      'journey_id = $1 AND is_persona_verified = 0',
      consentId,
    );

  async function removePerson(person: string): Promise<void> {
    // Their own rows go last, since only those lead to their browsers.
    const ownIds = await column(
      `SELECT consent_id AS value FROM dperms_receipts WHERE subject = $1
        UNION SELECT journey_id FROM dperms_events WHERE persona = $1`,
      person,
    );
    for (const ownId of ownIds.filter((other) => other !== id)) {
      const others = await column(
        `SELECT subject AS value FROM dperms_receipts WHERE consent_id = $1 AND subject <> $2
          UNION SELECT persona FROM dperms_events WHERE journey_id = $1 AND persona <> $2`,
        ownId,
        person,
      );
      if (others.length) sharedIds.push(ownId);
      else await removeAnonymous(ownId);
    }
    await removeRows('subject = $1', 'persona = $1', person);
    const copies = await remove.once('DELETE FROM dperms_accounts WHERE subject = $1', [person]);
    removed.accounts = Math.min(copies, 1);
  }

  if (subject) await removePerson(subject);
  if (!id) return { removed, sharedIds, otherSubjects: [] };

  await removeAnonymous(id);
  const otherSubjects = await column(
    `SELECT subject AS value FROM dperms_receipts WHERE consent_id = $1 AND subject IS NOT NULL
      UNION SELECT persona FROM dperms_events WHERE journey_id = $1 AND persona IS NOT NULL`,
    id,
  );
  return { removed, sharedIds, otherSubjects };
}
