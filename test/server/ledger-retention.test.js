import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { test } from 'node:test';
import { promisify } from 'node:util';
import {
  at,
  countRows,
  DAY,
  decision,
  exported,
  idsOf,
  newEvent,
  newId,
  newReceipt,
  onEachDatabase,
  openLedger,
  SITE,
  until,
} from '../support/ledger.js';

const daysAgo = (days) => Date.now() - days * DAY;

onEachDatabase(({ create }) => {
  /** Unused wordings go last, so one of them shows when a round of pruning is over. */
  async function prune(t, database, ledger, days) {
    await at(t, 1, () => ledger.addReceipt(newReceipt({ wording: newId() })));
    const wordings = await countRows(database, 'dperms_wordings');
    const pruning = await openLedger(t, database, { retention: days * DAY });
    await until(async () => (await countRows(database, 'dperms_wordings')) < wordings);
    await pruning.close();
  }

  test('old receipts, events and wordings go, and the rest stay', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const many = (make) => Array.from({ length: 450 }, make);
    await at(t, daysAgo(31), async () => {
      await Promise.all(many(() => ledger.addReceipt(newReceipt({ wording: 'Still used' }))));
      await ledger.addEvents(many(() => newEvent()));
    });
    const receipt = newReceipt({ wording: 'Still used', clientTime: 0 });
    const event = newEvent({ clientTime: 0 });
    await at(t, daysAgo(29), () =>
      Promise.all([ledger.addReceipt(receipt), ledger.addEvents([event])]),
    );

    await prune(t, database, ledger, 30);
    const receipts = await exported('receipts', database, '-wording');
    assert.deepEqual(
      receipts.map(({ id, wording }) => [id, wording]),
      [[receipt.id, 'Still used']],
    );
    assert.deepEqual(idsOf(await exported('events', database)), [event.id]);
    assert.equal(await countRows(database, 'dperms_wordings'), 1);
  });

  test('a withdrawal stays as long as the grant that it overruled and that came late', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const [late, inOrder] = [newId(), newId()];
    const add = (consentId, value, decided, arrived) => {
      const decisions = [decision('analytics', value, daysAgo(decided))];
      return at(t, daysAgo(arrived), () => ledger.addReceipt(newReceipt({ consentId, decisions })));
    };
    const values = async (consentId) =>
      (await ledger.readConsent({ consentId, hosts: [SITE] })).map(({ value }) => value);
    await add(late, 0, 40, 40);
    await add(late, 1, 41, 20);
    await add(inOrder, 0, 40, 40);
    await add(inOrder, 1, 20, 20);

    await prune(t, database, ledger, 30);
    assert.deepEqual(await values(late), [1, 0]);
    assert.deepEqual(await values(inOrder), [1]);
    await prune(t, database, ledger, 10);
    assert.equal(await countRows(database, 'dperms_receipts'), 0);
  });

  test('an account stays until no device can hold a grant that it withdrew', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database);
    const withdraw = (subject, host, changed, decided = changed) => {
      const decisions = [decision('analytics', 0, daysAgo(decided))];
      return at(t, daysAgo(changed), () =>
        ledger.updateAccount({ subject, hosts: [host] }, () => decisions),
      );
    };
    const isKept = async (subject) =>
      (await ledger.readAccount({ subject, hosts: [SITE] })).length > 0;
    await withdraw('stale', SITE, 401);
    await withdraw('recent', SITE, 399);
    await withdraw('fast clock', SITE, 401, 399);
    await withdraw('active elsewhere', SITE, 401);
    await withdraw('active elsewhere', 'shop.site.localhost', 1);

    await prune(t, database, ledger, 500);
    assert.ok(await isKept('stale'));
    await prune(t, database, ledger, 30);
    const subjects = ['stale', 'recent', 'fast clock', 'active elsewhere'];
    assert.deepEqual(await Promise.all(subjects.map(isKept)), [false, true, true, true]);
  });

  test('pruning repeats', async (t) => {
    const database = await create();
    const ledger = await openLedger(t, database, { retention: 500 });
    await ledger.addReceipt(newReceipt());
    await until(async () => !(await countRows(database, 'dperms_receipts')));
  });

  test('pruning does not keep a process alive', async () => {
    const program = `import { createHandler } from 'dperms/server';
      createHandler({ database: process.argv[1], retention: '1s' });`;
    const args = ['--input-type=module', '--eval', program, await create()];
    const { stderr } = await promisify(execFile)(process.execPath, args, { timeout: 60_000 });
    assert.match(stderr, /^(Dperms: -.*\n)+$/);
  });
});
