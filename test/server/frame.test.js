import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { createHandler } from 'dperms/server';
import fc from 'fast-check';
import { startConsentServer } from '../support/consent-server.js';
import { folderWith, TEMPLATE } from '../support/frame.js';
import { rawRequest } from '../support/raw-request.js';

const DAY = 86_400_000;
const WWW = 'http://www.site.localhost';

/** A server, and a stand-in for a browser's frame that keeps cookies. */
async function start(t, options, cookies = new Map()) {
  const server = await startConsentServer(options);
  t.after(server.close);

  /** `deliver` lets the answer's cookies arrive. */
  async function send(route, body, headers) {
    const response = await fetch(`${server.address}/proxy/${route}`, {
      method: 'POST',
      headers: {
        'Sec-Fetch-Site': 'same-origin',
        Cookie: [...cookies].map((pair) => pair.join('=')).join('; '),
        ...headers,
      },
      body: JSON.stringify({ origin: WWW, time: Date.now(), gpc: false, language: 'en', ...body }),
    });
    function deliver() {
      for (const line of response.headers.getSetCookie()) {
        const [name, value] = line.split(';')[0].split('=');
        if (value) cookies.set(name, value);
        else cookies.delete(name);
      }
    }
    return { status: response.status, ...(await response.json()), deliver };
  }

  async function post(...args) {
    const result = await send(...args);
    result.deliver();
    return result;
  }

  return {
    server,
    cookies,
    send,
    post,
    grant: (scope, body) => post('answer', { scope, isGranted: true, version: 1, ...body }),
    revoke: (scopes, body) => post('revoke', { scopes, ...body }),
    query: async (body, headers) =>
      Object.fromEntries((await post('query', body, headers)).answers),
  };
}

test('/client.js is compressed and can be revalidated', async (t) => {
  const { server } = await start(t);
  const response = await fetch(`${server.address}/client.js`);
  assert.match(await response.text(), /ConsentClient/);
  assert.match(response.headers.get('Content-Encoding'), /br|gzip/);
  assert.equal(response.headers.get('Access-Control-Allow-Origin'), '*');
  assert.equal(response.headers.get('Cross-Origin-Resource-Policy'), 'cross-origin');
  const headers = { 'If-None-Match': response.headers.get('ETag') };
  assert.equal((await fetch(`${server.address}/client.js`, { headers })).status, 304);
});

test('/proxy refuses other sites, and names those that may frame it', async (t) => {
  const load = ({ server }, headers) => fetch(`${server.address}/proxy`, { headers });
  const ancestors = async (...args) =>
    /frame-ancestors (.*)/.exec((await load(...args)).headers.get('Content-Security-Policy'))[1];
  const sibling = { 'Sec-Fetch-Site': 'same-site', Referer: 'https://www.example.com/' };

  const open = await start(t);
  assert.equal((await load(open, { 'Sec-Fetch-Site': 'cross-site' })).status, 403);
  assert.equal(await ancestors(open, sibling), "'self' example.com:* *.example.com:*");
  assert.equal(await ancestors(open, { Referer: 'https://other.example/' }), "'self' 127.0.0.1:*");
  assert.equal(await ancestors(await start(t, { origins: [WWW] }), sibling), WWW);
});

test("the frame's policy stops short of a suffix such as co.uk", async (t) => {
  const { server } = await start(t);
  for (const [Host, page, domain] of [
    ['consent.example.co.uk', 'www.example.co.uk', 'example.co.uk'],
    ['consent.example.co.uk', 'example.co.uk', 'example.co.uk'],
    ['example.com.au', 'www.example.com.au', 'example.com.au'],
    ['consent.example.com', 'a.b.example.com', 'example.com'],
    ['consent.eu.example.com', 'www.example.com', 'example.com'],
    ['localhost:8000', 'example.co.uk', 'example.co.uk'],
  ]) {
    const headers = { Host, 'Sec-Fetch-Site': 'same-site', Referer: `https://${page}/` };
    const response = await rawRequest(`${server.address}/proxy`, { headers });
    const named = response.headers['content-security-policy'].match(/\S+(?=:\*)/g);
    assert.deepEqual([...new Set(named)], [domain, `*.${domain}`], `${page} on ${Host}`);
  }
});

test("only the frame can use the frame's routes, and only for a served origin", async (t) => {
  const database = join(folderWith(), 'ledger.db');
  const { post, grant, cookies } = await start(t, { origins: [WWW], database });
  const id = 'a'.repeat(32);
  const receipt = { id, consentId: id, method: 'frame', decisions: '1~a.1.1.en.mjd00000' };
  const body = { ...receipt, scope: 'a', scopes: ['a'], isGranted: true, version: 1 };
  for (const route of ['query', 'answer', 'revoke', 'receipts']) {
    for (const relation of ['same-site', 'cross-site']) {
      const { status } = await post(route, body, { 'Sec-Fetch-Site': relation, Origin: WWW });
      assert.equal(status, 403);
    }
  }
  const origin = 'http://shop.site.localhost';
  assert.match((await grant('a', { origin })).error, /-origins/);
  for (const fault of [{ origin }, { method: 'banner' }, { decisions: '1' }, { id: 'x' }]) {
    assert.equal((await post('receipts', { ...receipt, ...fault })).status, 400);
  }
  assert.equal(cookies.size, 0);
  assert.equal((await post('receipts', receipt)).consentId, id);
});

test('a bad field is refused by its name, and damages nothing', async (t) => {
  const { grant, revoke, query } = await start(t);
  await grant('kept');
  const bad = { scope: 'a~b', isGranted: 'yes', language: 'e.', time: 36 ** 9, version: 0, gpc: 1 };
  for (const [field, value] of Object.entries(bad)) {
    const { status, error } = await grant('a', { [field]: value });
    assert.equal(status, 400);
    assert.match(error, new RegExp(`^(body\\.)?${field} must be`));
  }
  assert.match((await revoke(undefined)).error, /scopes must be a list/);
  assert.match((await revoke(Array(501).fill('a'))).error, /at most 500/);
  assert.deepEqual(await query(), { kept: true });
});

test('hosts stand alone unless they are in a group', async (t) => {
  const { grant, query } = await start(t, {
    groups: [['www.site.localhost', 'shop.site.localhost']],
  });
  await grant('a');
  assert.deepEqual(await query({ origin: 'http://shop.site.localhost' }), { a: true });
  assert.deepEqual(await query({ origin: 'http://blog.site.localhost' }), {});
});

test("a scope holds for -ttl and a purpose for its days, on the browser's clock", async (t) => {
  const options = { ttl: '48h', purposes: { ads: {} }, cookie: { days: 5 } };
  const { grant, query } = await start(t, options);
  const time = Date.now() - 1000 * DAY;
  await grant('video', { time });
  await grant('ads', { time });
  await grant('maps', { time: time + DAY });
  assert.deepEqual(await query({ time: time + DAY }), { ads: true, video: true, maps: true });
  assert.deepEqual(await query({ time: time + 2.5 * DAY }), { ads: true, maps: true });
  assert.deepEqual(await query({ time: time + 5.5 * DAY }), { ads: null });
});

test('a new decision beats one that a fast clock dated', async (t) => {
  const { grant, revoke, query } = await start(t);
  for (const time of [Date.now() + 900 * DAY, 36 ** 9 - 1]) {
    await grant(`s${time}`, { time });
    assert.deepEqual(await query(), { [`s${time}`]: true });
    await revoke([`s${time}`]);
    assert.deepEqual(await query(), {});
  }
});

test('a raised maxVersion asks again, and takes no yes to the old wording', async (t) => {
  const before = await start(t, { purposes: { ads: {} } });
  await before.grant('ads');
  const { grant, query } = await start(t, { purposes: { ads: { maxVersion: 2 } } }, before.cookies);
  assert.equal((await grant('ads')).status, 409);
  assert.deepEqual(await query(), { ads: null });
  await grant('ads', { version: 2 });
  assert.deepEqual(await query(), { ads: true });
});

test('a required purpose stays true, and the signal yields to a click alone', async (t) => {
  const purposes = { necessary: { required: true }, marketing: {} };
  const { grant, revoke, query } = await start(t, { purposes });
  assert.equal((await revoke(['necessary'])).decisions, undefined);
  await grant('marketing');
  assert.deepEqual(await query({ gpc: true }), { necessary: true, marketing: false });
  assert.equal((await query({}, { 'Sec-GPC': '1' })).marketing, false);
  await grant('marketing', { gpc: true });
  assert.equal((await query({ gpc: true })).marketing, true);
});

test('a revoke beats the copy in a write that was under way', async (t) => {
  const { send, grant, revoke, query, cookies } = await start(t, { purposes: { ads: {} } });
  await grant('a');
  const slow = await send('answer', { scope: 'b', isGranted: false, version: 1 });
  await revoke(['a', 'ads']);
  slow.deliver();
  assert.deepEqual(await query(), { ads: null, b: false });
  assert.match([...cookies.values()].join(), /~ads\.-\./);
});

test('full cookies say so, lose nothing, and have room again after a revoke', async (t) => {
  const { grant, revoke, query } = await start(t);
  const nameOf = (index) => `s${index}`.padEnd(64, 'x');
  const stored = [];
  let refusal;
  while (!refusal && stored.length < 200) {
    const result = await grant(nameOf(stored.length));
    if (result.leftOut.length) refusal = result;
    else stored.push(nameOf(stored.length));
  }
  const [late] = refusal.leftOut;
  assert.equal(refusal.decisions, undefined);
  assert.deepEqual(await query(), Object.fromEntries(stored.map((name) => [name, true])));

  await revoke([stored.pop()]);
  assert.deepEqual((await grant(late)).leftOut, []);
  assert.equal(Object.keys(await query()).length, stored.length + 1);

  const shop = { origin: 'http://shop.site.localhost' };
  assert.deepEqual((await grant(late, shop)).leftOut, [late]);
  await revoke([...stored, late]);
  assert.deepEqual((await grant(late, shop)).leftOut, []);
  assert.deepEqual(await query(), {});
});

const withTemplates = (files) => createHandler({ templatesDirectory: folderWith(files) });

test('a template that cannot be answered is refused at start-up', () => {
  for (const markup of [
    '',
    '<button data-yes>Yes</button>',
    '<button data-yes data-no>Both</button>',
    '<button data-yes></button><button data-note>data-no</button>',
    `${TEMPLATE}<button data-yes>Again</button>`,
    '<button data-yes></button><button data-no',
  ]) {
    assert.throws(() => withTemplates({ 'a.html': markup }), /templates-directory holds a\.html/);
  }
  assert.throws(() => withTemplates({ 'my video.html': TEMPLATE }), /named after a scope/);
  assert.throws(() => withTemplates({ 'a.html': TEMPLATE, 'A.htm': TEMPLATE }), /two templates/);
  const missing = join(folderWith(), 'missing');
  assert.throws(() => createHandler({ templatesDirectory: missing }), /templates-directory/);
  assert.throws(() => createHandler({ stylesheet: missing }), /stylesheet/);
});

test('only real attributes count as buttons', () => {
  const decoy = fc.constantFrom(
    '<!-- <button data-no> -->',
    '<p title="a > b data-no ">',
    "<p title=' data-no '>",
    '<p class=data-no>',
    '<style>/* <b data-no> */</style>',
    '<textarea><b data-no></textarea>',
    "it's 1 < 2 data-no >",
  );
  const no = fc.constantFrom('<A DATA-NO>', '<b\ndata-no="">', '<input value="x"data-no/>');
  const decoys = fc.array(decoy).map((list) => list.join(''));
  const markup = fc.tuple(decoys, fc.constant('<button data-yes>'), decoys, no, decoys);
  // One server reads all the samples, and refuses any in which it counts more or fewer than two.
  const files = fc
    .sample(markup, { seed: 186, numRuns: 300 })
    .map((parts, index) => [`s${index}.html`, parts.join('')]);
  assert.doesNotThrow(() => withTemplates(Object.fromEntries(files)));
});
