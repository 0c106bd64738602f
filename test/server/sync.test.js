import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { fromPage, startConsentServer } from '../support/consent-server.js';
import { newPath } from '../support/ledger.js';

const [WWW, SHOP] = ['www.site.localhost', 'shop.site.localhost'];
const PURPOSES = { necessary: { required: true }, analytics: { maxVersion: 2 }, social: {} };
const entry = (name, value, time = Date.now() - 1000) =>
  `${name}.${value}.1.en.${time.toString(36)}`;
const list = (...entries) => ['1', ...entries].join('~');

/** A server, and a client that keeps cookies as a browser does. */
async function start(t, options) {
  const server = await startConsentServer({ purposes: PURPOSES, ...options });
  t.after(() => server.close());
  const jar = new Map();
  const cookies = () => [...jar].map((pair) => pair.join('=')).join('; ');

  async function send(body, headers) {
    const response = await fetch(`${server.address}/sync`, {
      method: 'POST',
      headers: { Cookie: cookies(), ...headers },
      body,
    });
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value] = /^(.*?)=(.*?);/.exec(cookie);
      assert.ok(name.length + value.length <= 4096);
      if (value) jar.set(name, value);
      else jar.delete(name);
    }
    return { status: response.status, headers: response.headers, ...(await response.json()) };
  }

  function sync(entries = [], headers = fromPage(), now = Date.now()) {
    const decisions = list(...entries);
    return send(JSON.stringify({ now, decisions, unsent: decisions }), headers);
  }
  return { send, sync, cookies, jar };
}

test('stores declared purposes alone, in a cookie that lasts for -ttl', async (t) => {
  const { sync } = await start(t, { ttl: '2h' });
  const grant = entry('social', 1);
  const answer = await sync([grant, entry('twitter', 1), entry('necessary', 0)]);
  assert.equal(answer.decisions, list(grant));
  assert.deepEqual(answer.versions, { necessary: 1, analytics: 2, social: 1 });
  assert.match(
    answer.headers.get('Set-Cookie'),
    /^__Host-dperms\.[^;]+=1~social[^~;]+; Max-Age=7200; Path=\/; Secure; HttpOnly; SameSite=Lax$/,
  );

  const again = await sync([grant]);
  assert.deepEqual([again.decisions, again.headers.get('Set-Cookie')], [list(grant), null]);
});

test('serves its own site, narrowed by -origins', async (t) => {
  const open = await start(t);
  const narrow = await start(t, { origins: [`http://${WWW}`] });
  const grant = [entry('social', 1)];
  for (const [{ sync }, headers] of [
    [open, { ...fromPage('other.localhost'), 'Sec-Fetch-Site': 'cross-site' }],
    [open, { Origin: 'http://other.localhost' }],
    [open, { Origin: 'null', 'Sec-Fetch-Site': 'same-site' }],
    [open, {}],
    [narrow, fromPage(SHOP)],
    [narrow, { ...fromPage(), 'Sec-Fetch-Site': 'cross-site' }],
  ]) {
    const answer = await sync(grant, headers);
    assert.equal(answer.status, 403, JSON.stringify(headers));
    assert.equal(answer.headers.get('Access-Control-Allow-Origin'), null);
  }
  assert.equal(open.cookies() + narrow.cookies(), '');
  assert.equal((await narrow.sync(grant)).status, 200);
});

test('names what is wrong with a body', async (t) => {
  const { send } = await start(t);
  const good = { now: 1, decisions: '1', unsent: '1' };
  for (const [body, status, message] of [
    ['{', 400, /must be JSON/],
    ['[]', 400, /must be an object/],
    [{ ...good, now: 'today' }, 400, /now must be a whole number/],
    [{ ...good, unsent: '1~social' }, 400, /unsent must be in the format/],
    [{ ...good, account: { token: 7, unsent: '1' } }, 400, /account\.token must be a string/],
    [
      { ...good, account: { token: ['jwt'], unsent: '1' } },
      400,
      /^account.token must be a string.$/,
    ],
    [{ ...good, account: 'jwt' }, 400, /^account must be an object.$/],
    [{ ...good, padding: 'x'.repeat(65_536) }, 413, /at most 65536 bytes/],
  ]) {
    const answer = await send(typeof body === 'string' ? body : JSON.stringify(body), fromPage());
    assert.equal(answer.status, status);
    assert.match(answer.error, message);
  }
});

test('spreads many purposes over several cookies', async (t) => {
  const names = Array.from({ length: 200 }, (_, index) => `purpose${index}`);
  const { sync, jar } = await start(t, {
    purposes: Object.fromEntries(names.map((name) => [name, {}])),
  });
  const grants = names.map((name) => entry(name, 1));
  assert.equal((await sync(grants)).leftOut, undefined);
  assert.equal(jar.size, 2);
  assert.equal((await sync()).decisions, list(...grants));
});

test('says when many hosts have filled the cookies, and still takes a withdrawal', async (t) => {
  const { sync, cookies } = await start(t);
  const grants = [entry('analytics', 1), entry('social', 1)];
  let hosts = 0;
  while (!(await sync(grants, fromPage(`host${hosts}.site.localhost`))).leftOut) hosts++;
  assert.ok(hosts > 70);
  assert.ok(cookies().length <= 7000);

  const first = fromPage('host0.site.localhost');
  const withdrawal = entry('social', 0, Date.now());
  assert.equal((await sync([withdrawal], first)).leftOut, undefined);
  assert.equal((await sync([], first)).decisions, list(grants[0], withdrawal));
});

test('drops what has expired, and dates that no clock gives', async (t) => {
  const { sync, cookies } = await start(t);
  const old = entry('social', 1, Date.now() - 187 * 86_400_000);
  assert.equal((await sync([old, entry('analytics', 1, 36 ** 9 - 1)])).decisions, '1');
  assert.equal(cookies(), '');
});

test('hosts that join a group bring their answers along', async (t) => {
  const alone = await start(t);
  const [grant, refusal] = [entry('analytics', 1), entry('social', 0)];
  await alone.sync([grant], fromPage(WWW));
  await alone.sync([refusal], fromPage(SHOP));
  const grouped = await start(t, { groups: [[WWW, SHOP]] });
  const answer = await grouped.sync([], { ...fromPage(SHOP), Cookie: alone.cookies() });
  assert.equal(answer.decisions, list(grant, refusal));
});

test('opens the cookies of format version 1', async (t) => {
  const { host, serverCookies } = JSON.parse(readFileSync('test/fixtures/sync-v1.json', 'utf8'));
  const { sync } = await start(t);
  const answer = await sync([], { ...fromPage(host), Cookie: serverCookies }, 1766208780000);
  assert.equal(answer.decisions, '1~analytics.1.2.nl.mjdv3pc1~social.-.1.en.mjdv3pc2');
});

test("the cookie's answer does not wait for a key set that hangs", async (t) => {
  let hasGivenUp = false;
  const keys = createServer((_request, response) =>
    response.on('close', () => (hasGivenUp = true)),
  );
  await once(keys.listen(0, '127.0.0.1'), 'listening');
  t.after(() => keys.close().closeAllConnections());
  const { send } = await start(t, {
    database: newPath(),
    tokenJwks: `http://127.0.0.1:${keys.address().port}/`,
    tokenIssuer: 'site',
    tokenAudience: 'consent',
  });
  const token = `${Buffer.from('{"alg":"ES256"}').toString('base64url')}.e30.AAAA`;
  const decisions = list(entry('social', 0));
  const body = { now: Date.now(), decisions, unsent: decisions, account: { token, unsent: '1' } };
  const answer = await send(JSON.stringify(body), fromPage());
  assert.deepEqual(
    [answer.decisions, answer.account, hasGivenUp],
    [decisions, { status: 'unavailable' }, false],
  );
});
