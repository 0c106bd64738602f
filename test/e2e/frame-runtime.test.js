// ConsentClient beside the runtime, and the receipts of both.
import assert from 'node:assert/strict';
import { eventually, get, html, reported, set, settle, setUp } from '../support/browser.js';
import { startConsentServer } from '../support/consent-server.js';
import {
  answer,
  begin,
  call,
  clientPage,
  decide,
  promptFor,
  visibleFrames,
} from '../support/frame.js';
import { DOWN } from '../support/front.js';
import { countRows, exported, runSql } from '../support/ledger.js';
import {
  IDENTITIES,
  SHOP,
  signIn,
  TOKEN_SECRET,
  tokenFor,
  useServer,
} from '../support/with-server.js';

const test = useServer();

/** A page with both, whose client is made before the runtime is ready. */
function withRuntime(front, config) {
  const head = setUp({ server: front.origin, syncTimeout: 20_000, banner: false, ...config });
  return clientPage(front, { head });
}

async function receiptsIn(database, count) {
  await eventually(() => countRows(database, 'dperms_receipts'), count, 30_000);
  await settle();
  return exported('receipts', database, '-wording');
}

const summary = ({ method, site, decisions }) =>
  [method, site, ...decisions.map(({ purpose, value }) => `${purpose}=${value}`)].join(' ');

test('a shared purpose is one decision, whichever side makes it', async ({ front, open }) => {
  const page = await open(withRuntime(front));
  assert.deepEqual(await decide(page, 'Analytics', 'yes'), { Analytics: true });
  assert.equal(await get(page, 'analytics'), 1);
  await set(page, 'social', 0);
  assert.deepEqual(await call(page, 'acquire'), { analytics: true, social: false });

  const alone = await open(clientPage(front), { host: SHOP, path: '/alone' });
  assert.deepEqual(await call(alone, 'query'), { analytics: true, social: false });
  await call(alone, 'revoke', 'social');
  assert.deepEqual(await call(page, 'query', 'social'), { social: null });
  assert.equal(await get(page, 'social'), null);

  await decide(page, 'video', 'yes');
  assert.deepEqual(await call(page, 'revoke'), { analytics: null, social: null, video: null });
  assert.equal(await get(page, 'analytics'), null);
  assert.deepEqual(await call(alone, 'query'), { analytics: null, social: null });
  assert.deepEqual(await reported(page), []);
});

test("the runtime's answer closes the prompt", async ({ front, open }) => {
  const page = await open(withRuntime(front));
  const outcome = await begin(page, 'acquire', 'social');
  await promptFor(page, 'social');
  await set(page, 'social', 0);
  assert.deepEqual(await outcome(), { social: false });
  assert.equal(await visibleFrames(page), 0);
});

test('page scripts cannot grant a scope that the server does not declare', async (t) => {
  const page = await t.open(withRuntime(t.front, { purposes: { analytics: {}, video: {} } }));
  await page.evaluate(async () => {
    await Dperms.ready();
    Dperms.server.answer('video', { isGranted: true, wording: '', language: 'en', version: 1 });
    await Dperms.server.exchange();
  });
  assert.deepEqual(await call(page, 'query', 'video'), { video: null });
  // The other way round, the frame keeps a purpose that only the server declares.
  assert.deepEqual(await decide(page, 'social', 'yes'), { social: true });
});

test('a runtime without this server is left alone', async ({ front, open }) => {
  const page = await open(withRuntime(front, { server: undefined, syncTimeout: undefined }));
  await set(page, 'analytics', 1);
  assert.deepEqual(await call(page, 'revoke', 'analytics'), { analytics: null });
  assert.equal(await get(page, 'analytics'), 1);
});

test('a runtime that arrives during the prompt hears of the answer', async ({ front, open }) => {
  const page = await open(clientPage(front));
  const outcome = await begin(page, 'acquire', 'analytics');
  await promptFor(page, 'analytics');
  await page.addScriptTag({ url: '/dist/dperms.js' });
  await page.evaluate(async (server) => {
    Dperms.init({ server, syncTimeout: 20_000, banner: false, purposes: { analytics: {} } });
    await Dperms.ready();
  }, front.origin);
  await answer(page, 'analytics', 'yes');
  assert.deepEqual(await outcome(), { analytics: true });
  assert.equal(await get(page, 'analytics'), 1);
});

test('a revoke that rejects still withdraws from the runtime', async ({ front, open }) => {
  const page = await open(withRuntime(front));
  await decide(page, 'analytics', 'yes');
  await decide(page, 'social', 'yes');
  front.fault = DOWN;
  assert.match(await call(page, 'revoke', 'analytics', 'video'), /could not be reached/);
  assert.deepEqual([await get(page, 'analytics'), await get(page, 'social')], [null, 1]);
  assert.match(await call(page, 'revoke'), /could not be reached/);
  assert.equal(await get(page, 'social'), null);
});

test('a revoke holds for a visitor who leaves while the server hangs', async ({
  front,
  open,
  site,
}) => {
  site.serve('/plain', html(''));
  for (const scopes of [['analytics', 'video'], []]) {
    front.fault = undefined;
    const page = await open(withRuntime(front));
    await decide(page, 'analytics', 'yes');
    front.fault = () => {};
    await begin(page, 'revoke', ...scopes);
    await page.goto(site.url('/plain'));
    assert.match(await page.evaluate(() => document.cookie), /~analytics\.-\./);
  }
});

test('a revoke of purposes alone does not wait for the frame', async ({ front, open }) => {
  const page = await open(withRuntime(front));
  await decide(page, 'analytics', 'yes');
  front.fault = () => {};
  const value = await page.evaluate(async () => {
    new window.ConsentClient().revoke('analytics').catch(() => {});
    await new Promise((resolve) => setTimeout(resolve));
    return Dperms.get('analytics');
  });
  assert.equal(value, null);
});

test('the runtime takes no yes to the wording of an older version', async ({ front, open }) => {
  const page = await open(withRuntime(front));
  await call(page, 'query');
  const raised = await startConsentServer({ purposes: { analytics: { maxVersion: 2 } } });
  try {
    front.addresses[0] = raised.address;
    assert.match(await decide(page, 'analytics', 'yes'), /analytics has changed since the page/);
    assert.equal(await get(page, 'analytics'), null);
  } finally {
    await raised.close();
  }
});

test(
  "a signed-in person's answer goes to their account, with one receipt",
  async ({ front, open, database }) => {
    const page = await open(withRuntime(front, { ...IDENTITIES, language: 'de' }));
    await signIn(page, await tokenFor('person-1'));
    await page.reload();
    assert.deepEqual(await decide(page, 'analytics', 'yes'), { analytics: true });
    const [receipt, ...others] = await receiptsIn(database, 1);
    assert.deepEqual([receipt.method, receipt.subject, others], ['frame', 'person-1', []]);
    assert.equal(receipt.decisions[0].language, 'en');
    assert.match(receipt.wording, /^Analytics\n.*\nAllow\nDon’t allow$/);

    await signIn(page);
    await eventually(() => call(page, 'query', 'analytics'), { analytics: null });
  },
  { database: true, tokenSecret: TOKEN_SECRET },
);

test(
  'each answer and each revoke is one receipt',
  async ({ front, open, database }) => {
    const page = await open(clientPage(front, { lang: 'nl' }));
    await decide(page, 'video', 'yes');
    await decide(page, 'analytics', 'no');
    await call(page, 'acquire', 'video');
    await call(page, 'revoke', 'video', 'analytics');
    const receipts = await receiptsIn(database, 3);
    assert.deepEqual(receipts.map(summary).sort(), [
      'frame www.site.localhost analytics=0',
      'frame www.site.localhost video=1',
      'reset www.site.localhost video=null analytics=null',
    ]);
    const ofVideo = receipts.find(({ decisions }) => decisions[0].value === 1);
    assert.equal(ofVideo.wording, 'Video\nMag het?\nAllow\nDon’t allow');
    assert.equal(ofVideo.decisions[0].language, 'nl');
    assert.equal(new Set(receipts.map(({ consentId }) => consentId)).size, 1);
  },
  { database: true, uiCopy: 'Mag het?' },
);

test(
  'a receipt outlasts a failing database, a closed tab and a lost confirmation',
  async ({ front, open, database }) => {
    const page = await open(clientPage(front));
    await decide(page, 'first', 'no');
    await receiptsIn(database, 1);
    await runSql(database, 'ALTER TABLE dperms_receipts RENAME TO away');
    assert.deepEqual(await decide(page, 'video', 'yes'), { video: true });
    await eventually(() => front.count('/proxy/receipts') > 1 && !front.underWay, true, 20_000);
    await page.close();
    await runSql(database, 'ALTER TABLE away RENAME TO dperms_receipts');

    front.fault = async ({ request, response, pass, ask }) => {
      if (request.url !== '/proxy/receipts') return pass();
      front.fault = undefined;
      await ask();
      response.writeHead(502).end();
    };
    // Another host's page sends it, and it still names the host where it was given.
    const shop = await open(clientPage(front), { host: SHOP });
    await call(shop, 'query');
    const waiting = () => Object.keys(localStorage).filter((key) => key.includes('outbox'));
    await eventually(() => shop.frames()[1].evaluate(waiting), [], 40_000);
    assert.deepEqual((await receiptsIn(database, 2)).map(summary).sort(), [
      'frame www.site.localhost first=0',
      'frame www.site.localhost video=1',
    ]);
  },
  { database: true },
);

test(
  "on the page's own origin, the frame and the runtime each send their own receipts",
  async ({ front, newTab, database }) => {
    const markup = withRuntime(front).replace('/dist/dperms.js', '/dperms.js');
    let isDown = true;
    front.fault = ({ request, response, pass }) => {
      if (request.url === '/') response.writeHead(200, { 'Content-Type': 'text/html' }).end(markup);
      else if (isDown && request.url.endsWith('/receipts')) response.writeHead(502).end();
      else return pass();
    };
    const page = await newTab();
    await page.goto(front.origin);
    await decide(page, 'video', 'yes');
    await set(page, 'social', 0);
    isDown = false;
    await page.reload();
    assert.deepEqual((await receiptsIn(database, 2)).map(summary).sort(), [
      'frame consent.site.localhost video=1',
      'set consent.site.localhost social=0',
    ]);
  },
  { database: true },
);

test('without a database the frame keeps and sends no receipt', async ({ front, open }) => {
  const page = await open(clientPage(front));
  await decide(page, 'video', 'yes');
  assert.equal(await page.frames()[1].evaluate(() => localStorage.length), 0);
  assert.equal(front.count('/proxy/receipts'), 0);
});
