import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { createHandler } from 'dperms/server';
import { runCli } from '../support/cli.js';
import {
  at,
  connect,
  countRows,
  decision,
  exported,
  idsOf,
  ledgerOn,
  newEvent,
  newId,
  newPath,
  newReceipt,
  onEachDatabase,
  openLedger,
  printed,
  runSql,
  SITE,
} from '../support/ledger.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');
const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const ADA = { subject: 'ada', hosts: [SITE] };

/** Tries again, as a browser would, when a loaded machine makes the ledger give up waiting. */
const retrying = (call) =>
  call().catch((error) => (error.status === 503 ? retrying(call) : Promise.reject(error)));

onEachDatabase(({ create }) => {
  test('a receipt that is there already stays as it was', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const receipt = newReceipt();
    await Promise.all([ledger.addReceipt(receipt), ledger.addReceipt(receipt)]);
    await ledger.addReceipt({ ...receipt, method: 'reset' });
    const rows = await exported('receipts', database);
    assert.deepEqual(
      rows.map(({ id, method }) => [id, method]),
      [[receipt.id, 'set']],
    );
  });

  test('an event id counts once for each application key', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const event = newEvent({ persona: 'a\0b\ud800', clientTime: 1e300 });
    await ledger.addEvents([]);
    await ledger.addEvents([event, event]);
    await ledger.addEvents([event, { ...event, applicationKey: 'blog' }]);
    const rows = await exported('events', database);
    assert.deepEqual(rows.map((row) => row.applicationKey).sort(), ['blog', 'shop']);
    assert.equal(rows[0].persona, 'a\ufffdb\ufffd');
    assert.equal(rows[0].clientTime, '9999-12-31T23:59:59.999Z');
  });

  test('a bad write fails none of those that share its commit', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const receipts = many(120, (index) => newReceipt(index % 50 === 7 && { clientTime: NaN }));
    const results = await Promise.allSettled(receipts.map(ledger.addReceipt));
    const failed = results.flatMap(({ status }, index) => (status === 'rejected' ? index : []));
    assert.deepEqual(failed, [7, 57, 107]);
    const good = receipts.filter((_, index) => !failed.includes(index));
    assert.deepEqual(idsOf(await exported('receipts', database)), idsOf(good));
  });

  test('the backlog is bounded, and what it took is kept', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const batches = many(102, () => many(100, () => newEvent()));
    const results = await Promise.allSettled(batches.map(ledger.addEvents));
    assert.deepEqual(
      results.slice(100).map(({ reason }) => reason?.status),
      [503, 503],
    );
    assert.equal(await countRows(database, 'dperms_events'), 10_000);
    await ledger.addEvents(batches[101]);
  });

  test('closing finishes the writes under way, and refuses later ones', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const writes = many(20, () => ledger.addReceipt(newReceipt()));
    await ledger.close();
    await Promise.all(writes);
    assert.equal(await countRows(database, 'dperms_receipts'), 20);
    t.mock.method(console, 'error', () => {});
    await assert.rejects(ledger.addReceipt(newReceipt()), { status: 503 });
  });

  test("a journey's consent is its own anonymous receipts on its hosts, latest first", async (t) => {
    const ledger = await openLedger(t, await create());
    const consentId = newId();
    const add = (time, fields) =>
      at(t, time, () =>
        ledger.addReceipt(
          newReceipt({ consentId, decisions: [decision('analytics', 1, time)], ...fields }),
        ),
      );
    const timesOn = async (...hosts) =>
      (await ledger.readConsent({ consentId, hosts })).map(({ time }) => time);

    await add(1);
    await add(2, { site: 'shop.site.localhost' });
    await add(3, { subject: 'ada' });
    await add(4, { consentId: newId() });
    await add(5);
    assert.deepEqual(await timesOn(SITE), [5, 1]);
    assert.deepEqual(await timesOn(SITE, 'shop.site.localhost'), [5, 2, 1]);

    for (let time = 6; time <= 110; time++) await add(time);
    assert.deepEqual(
      await timesOn(SITE),
      many(100, (index) => 110 - index),
    );
  });

  test('an account belongs to one person on the hosts of one group', async (t) => {
    const ledger = await openLedger(t, await create());
    const [grant, refusal] = [decision('analytics', 1), decision('marketing', 0)];
    const read = (subject, ...hosts) => ledger.readAccount({ subject, hosts });
    const add = (added, ...hosts) =>
      ledger.updateAccount({ subject: 'ada', hosts }, (kept) => [...kept, ...added]);

    assert.deepEqual(await add([grant], 'a', 'b'), [grant]);
    await add([refusal], 'c');
    assert.deepEqual(await read('ada', 'a', 'b'), [grant]);
    assert.deepEqual(await read('ada', 'b', 'c'), [grant, refusal]);
    assert.deepEqual(await read('ada', 'd'), []);
    assert.deepEqual(await read('Ada', 'a'), []);

    await add([], 'c', 'd');
    assert.deepEqual(await read('ada', 'd'), [refusal], 'a host that joins gets its copy');
  });

  test('a change that throws stores nothing', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const failsInTransaction = () => assert.fail('no');
    await assert.rejects(ledger.updateAccount(ADA, failsInTransaction), { message: 'no' });
    await ledger.addReceipt(newReceipt());
    assert.equal(await countRows(database, 'dperms_accounts'), 0);
  });

  test("ledgers that start at once migrate once, and lose none of each other's changes", async (t) => {
    const database = await create();
    const ledgers = await Promise.all(many(3, () => openLedger(t, database)));
    const added = many(30, (index) => decision(`purpose-${index}`, 0));
    await Promise.all(
      added.map((one, index) =>
        retrying(() =>
          ledgers[index % 3].updateAccount(ADA, (kept) => [
            ...kept.filter(({ name }) => name !== one.name),
            one,
          ]),
        ),
      ),
    );
    const names = (decisions) => decisions.map(({ name }) => name).sort();
    assert.deepEqual(names(await ledgers[0].readAccount(ADA)), names(added));
    assert.equal(await countRows(database, 'dperms_schema'), 1);
  });

  test('while another process holds the lock, reads go on and writes give up', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    await ledger.addReceipt(newReceipt());
    const other = await connect(database);
    t.after(other.close);
    const logged = t.mock.method(console, 'error', () => {});
    await other.run(
      database.startsWith('postgres')
        ? 'BEGIN; LOCK dperms_receipts IN SHARE MODE'
        : 'BEGIN IMMEDIATE',
    );

    const writes = Promise.allSettled(many(3, () => ledger.addReceipt(newReceipt())));
    await new Promise((resolve) => setTimeout(resolve, 20));
    assert.deepEqual(await Promise.race([ledger.readAccount(ADA), writes]), []);
    assert.deepEqual(
      (await writes).map(({ reason }) => reason?.status),
      [503, 503, 503],
    );
    assert.equal(logged.mock.callCount(), 1);

    const waiting = ledger.addReceipt(newReceipt());
    await other.run('COMMIT');
    await waiting;
    assert.equal(await countRows(database, 'dperms_receipts'), 2);
  });

  test('a ledger of version 1 opens whole', async (t) => {
    const database = await create();
    await runSql(database, fixture('ledger-v1.sql'));
    const expected = JSON.parse(fixture('ledger-v1.json'));
    const ledger = await openLedger(t, database);
    assert.deepEqual(await ledger.readAccount(expected.account.key), expected.account.decisions);
    assert.deepEqual(await exported('receipts', database, '-wording'), expected.receipts);
    assert.deepEqual(await exported('events', database), expected.events);

    await ledger.addReceipt(newReceipt({ wording: expected.receipts[0].wording }));
    await ledger.addEvents([newEvent()]);
    await ledger.updateAccount(expected.account.key, () => [decision('analytics', 0)]);
    assert.equal(await countRows(database, 'dperms_wordings'), 1);
  });

  test('a newer schema is refused and left alone', async (t) => {
    const database = await create();
    await runSql(database, `${fixture('ledger-v1.sql')} INSERT INTO dperms_schema VALUES (99);`);
    const refusal = /schema version 99.*Upgrade dperms/;
    const { status, stderr } = await runCli(['erase', '-database', database, '-subject', 'ada']);
    assert.equal(status, 1);
    assert.match(stderr, refusal);

    t.mock.method(console, 'error', () => {});
    const write = openLedger(t, database).then((ledger) => ledger.addReceipt(newReceipt()));
    await assert.rejects(write, (error) => refusal.test(error.detail ?? error.message));
    assert.equal(await countRows(database, 'dperms_receipts'), 3);
  });
});

test('a SQLite file that cannot be opened stops the start, and the error has the mend', () => {
  const notADatabase = newPath();
  writeFileSync(notADatabase, randomBytes(8192));
  for (const database of [`${newPath()}/ledger.db`, notADatabase, process.cwd()]) {
    assert.throws(() => createHandler({ database }), /cannot open .* directory that exists/);
  }
});

test('a malformed PostgreSQL URL stops the start, and is not repeated', () => {
  assert.throws(
    () => createHandler({ database: 'postgres://dperms:sec/ret@127.0.0.1:port/name' }),
    ({ message }) => /percent-encoded/.test(message) && !message.includes('sec/ret'),
  );
});

test('a SQLite file is whole by itself once the ledger has closed', async () => {
  const [database, copy] = [newPath(), newPath()];
  const ledger = await ledgerOn(database);
  await ledger.addReceipt(newReceipt());
  await ledger.close();
  copyFileSync(database, copy);
  assert.equal((await exported('receipts', copy)).length, 1);
});

test('what is erased leaves no trace in the SQLite file', async () => {
  const database = newPath();
  const ledger = await ledgerOn(database);
  await ledger.addReceipt(newReceipt({ subject: 'ada@example.com' }));
  await ledger.close();
  assert.ok(readFileSync(database).includes('ada@example.com'));
  await printed('erase', database, '-subject', 'ada@example.com');
  assert.ok(!readFileSync(database).includes('ada@example.com'));
});
