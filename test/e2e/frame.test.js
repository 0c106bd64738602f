import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createHandler } from 'dperms/server';
import express from 'express';
import { eventually, html, reported, settle } from '../support/browser.js';
import {
  answer,
  begin,
  call,
  clientPage,
  decide,
  folderWith,
  promptFor,
  TEMPLATE,
  useConsentServers,
  visibleFrames,
} from '../support/frame.js';

const test = useConsentServers();

/** The handler under /consent in Express. While `fault` is set, it answers the frame instead. */
async function startMounted() {
  const mounted = {};
  const server = express()
    .use('/consent/proxy', (request, response, next) =>
      mounted.fault ? mounted.fault(response, request) : next(),
    )
    .use('/consent', createHandler())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(mounted, {
    origin: `http://consent.site.localhost:${server.address().port}/consent`,
    close: () => server.close().closeAllConnections(),
  });
}

test('a decision is asked once, lasts, and is revoked alone', async ({ serve, open, context }) => {
  const page = await open(clientPage(await serve(), { body: '<p>Content</p>' }));
  assert.deepEqual(await call(page, 'query', 'a'), { a: null });
  const outcome = await begin(page, 'acquire', 'a', 'b');
  await answer(page, 'a', 'yes');
  await answer(page, 'b', 'no');
  assert.deepEqual(await outcome(), { a: true, b: false });
  assert.equal(await visibleFrames(page), 0);
  assert.equal(await page.$eval('p', (p) => p.textContent), 'Content');

  const cookies = await context.cookies();
  assert.deepEqual(
    cookies.map(({ httpOnly, secure, sameSite }) => [httpOnly, secure, sameSite]),
    [[true, true, 'Lax']],
  );
  await page.reload();
  assert.deepEqual(await call(page, 'acquire', 'a', 'b'), { a: true, b: false });
  assert.deepEqual(await call(page, 'revoke', 'a'), { a: null });
  assert.deepEqual(await call(page, 'query'), { b: false });
  await begin(page, 'revoke');
  assert.deepEqual(await call(page, 'query'), {});
  assert.deepEqual(await reported(page), []);
});

test('scopes ignore case, and other names are refused', async ({ serve, open }) => {
  const page = await open(clientPage(await serve()));
  assert.deepEqual(await decide(page, 'YouTube', 'yes'), { YouTube: true });
  assert.deepEqual(await call(page, 'acquire', ' YOUTUBE'), { ' YOUTUBE': true });
  assert.deepEqual(await call(page, 'query', 'constructor'), { constructor: null });
  assert.deepEqual(await decide(page, 'constructor', 'no'), { constructor: false });
  for (const method of ['acquire', 'query', 'revoke']) {
    for (const name of ['__proto__', 'a b', '', 'x'.repeat(65), 7, ['a']]) {
      assert.match(await call(page, method, name), /scopes\[0\] must be a name of up to 64/);
    }
  }
});

test('with no scopes, acquire asks for purposes and templates', async ({ serve, open }) => {
  const templatesDirectory = folderWith({ 'video.html': TEMPLATE, 'default.html': TEMPLATE });
  const purposes = { Ads: {}, necessary: { required: true } };
  const page = await open(clientPage(await serve({ templatesDirectory, purposes })));
  const outcome = await begin(page, 'acquire');
  await answer(page, 'ads', 'no');
  await answer(page, 'video', 'yes');
  assert.deepEqual(await outcome(), { Ads: false, necessary: true, video: true });
  await call(page, 'revoke');
  assert.deepEqual(await call(page, 'query'), { Ads: null, necessary: true });
});

test('prompts queue, also between clients, and nothing else waits', async ({ serve, open }) => {
  const page = await open(clientPage(await serve()));
  await decide(page, 'known', 'yes');
  const outcomes = [await begin(page, 'acquire', 'a'), await begin(page, 'acquire', 'b', 'a')];
  await promptFor(page, 'a');
  assert.deepEqual(await call(page, 'acquire', 'known'), { known: true });
  assert.deepEqual(await call(page, 'revoke', 'known'), { known: null });
  assert.deepEqual(await call(page, 'query', 'a'), { a: null });

  await page.evaluate(() => void (window.client = new window.ConsentClient()));
  outcomes.push(await begin(page, 'acquire', 'c'));
  await call(page, 'query');
  assert.equal(await visibleFrames(page), 1);
  await answer(page, 'a', 'yes');
  await answer(page, 'b', 'no');
  await answer(page, 'c', 'yes');
  assert.deepEqual(await Promise.all(outcomes.map((outcome) => outcome())), [
    { a: true },
    { b: false, a: true },
    { c: true },
  ]);
});

test('revokes at one moment leave one cookie', async ({ serve, open, context }) => {
  const purposes = Object.fromEntries([...'abcdefgh'].map((name) => [name, {}]));
  const page = await open(clientPage(await serve({ purposes })));
  await page.evaluate(() => Promise.all([...'abcdefgh'].map((name) => window.client.revoke(name))));
  assert.equal((await context.cookies()).length, 1);
});

test('an answer in one tab closes the prompt in another', async ({ serve, open }) => {
  const markup = clientPage(await serve());
  const first = await open(markup);
  const outcome = await begin(first, 'acquire', 'a');
  await promptFor(first, 'a');
  await decide(await open(markup), 'a', 'no');
  assert.deepEqual(await outcome(), { a: false });
  assert.equal(await visibleFrames(first), 0);
});

test('a decision belongs to the host that the browser names', async ({ serve, open, site }) => {
  const server = await serve();
  await decide(await open(clientPage(server)), 'a', 'yes');
  const shop = await open(clientPage(server), { host: 'shop.site.localhost' });
  assert.deepEqual(await call(shop, 'query', 'a'), { a: null });

  const reply = await shop.evaluate((origin) => {
    const { port1, port2 } = new MessageChannel();
    frames[0].postMessage({ type: 'query', origin, host: new URL(origin).hostname }, '*', [port2]);
    return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  }, site.url(''));
  assert.deepEqual(reply, { type: 'result', result: [] });
});

test('nothing but a real click grants', async ({ serve, open, site }) => {
  const server = await serve();
  const page = await open(clientPage(server));
  const outcome = await begin(page, 'acquire', 'a');
  const frame = await promptFor(page, 'a');
  await frame.$eval('[data-yes]', (button) => button.click());
  const reply = await page.evaluate(
    async (url, origin) => {
      const grant = { origin, scope: 'a', isGranted: true, version: 1, language: 'en' };
      const body = JSON.stringify({ ...grant, time: Date.now(), gpc: false });
      await fetch(url, { method: 'POST', mode: 'no-cors', credentials: 'include', body });
      const { port1, port2 } = new MessageChannel();
      frames[0].postMessage({ type: 'answer', ...grant }, '*', [port2]);
      return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data.type)));
    },
    `${server.origin}/proxy/answer`,
    site.url(''),
  );
  assert.equal(reply, 'error');
  assert.deepEqual(await call(page, 'query', 'a'), { a: null });

  await answer(page, 'a', 'no');
  assert.deepEqual(await outcome(), { a: false });
});

test('a double click answers one prompt, not two', async ({ serve, open }) => {
  const page = await open(clientPage(await serve()));
  await begin(page, 'acquire', 'a', 'b');
  const frame = await promptFor(page, 'a');
  await frame.evaluate(() => addEventListener('click', ({ detail }) => (window.detail = detail)));
  await answer(page, 'a', 'yes');
  await promptFor(page, 'b');
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await settle();
  // Firefox counts clicks by its own clock, so on a busy machine this is a new click.
  const isDouble = (await frame.evaluate(() => window.detail)) === 2;
  await eventually(() => call(page, 'query', 'a', 'b'), { a: true, b: isDouble ? null : true });
});

test('the frame does not serve a window other than its parent', async ({ serve, open, site }) => {
  const page = await open(clientPage(await serve()));
  await decide(page, 'a', 'yes');
  site.serve(
    '/widget',
    `<script>parent.frames[0].postMessage({ type: 'revoke', scopes: ['a'] }, '*',
      [new MessageChannel().port2]); parent.postMessage('sent', '*')</script>`,
  );
  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('iframe'), { src: '/widget' }));
    return new Promise((resolve) => addEventListener('message', () => resolve()));
  });
  await settle();
  assert.deepEqual(await call(page, 'query'), { a: true });
});

test('a refused page is told why, while a prompt waits on', async ({ serve, open, site }) => {
  const narrow = await serve({ origins: [site.url('')] });
  const served = await open(clientPage(narrow), { path: '/served' });
  const waiting = await begin(served, 'acquire', 'a');
  await promptFor(served, 'a');

  const strangers = [
    await open(clientPage(narrow), { host: 'shop.site.localhost' }),
    await open(clientPage(await serve()), { host: 'other.localhost' }),
  ];
  for (const message of await Promise.all(strangers.map((page) => call(page, 'acquire', 'a')))) {
    assert.match(message, /proxy did not load within 10 seconds.*-origins/);
  }
  assert.equal(await strangers[0].$('iframe'), null);
  await answer(served, 'a', 'yes');
  assert.deepEqual(await waiting(), { a: true });
});

test('under a path, a failing server rejects and a later call works', async ({ serve, open }) => {
  const server = await serve({}, startMounted);
  server.fault = (response) => response.status(502).end();
  const page = await open(clientPage(server));
  assert.match(await call(page, 'query'), /did not load within 10 seconds/);
  server.fault = undefined;
  assert.deepEqual(await decide(page, 'a', 'yes'), { a: true });

  for (const [fault, message] of [
    [(response) => response.end('<h1>Sign in to the Wi-Fi</h1>'), /not the consent server's/],
    [(response) => response.json({}), /not the consent server's/],
    [(response) => response.destroy(), /could not be reached/],
    [() => undefined, /within 10 seconds/],
  ]) {
    server.fault = fault;
    assert.match(await call(page, 'revoke', 'a'), message);
  }

  server.fault = undefined;
  const outcome = await begin(page, 'acquire', 'b');
  await promptFor(page, 'b');
  server.fault = (response) => response.destroy();
  await answer(page, 'b', 'yes');
  assert.match(await outcome(), /could not be reached/);
  assert.equal(await visibleFrames(page), 0);
  server.fault = undefined;
  assert.deepEqual(await call(page, 'query'), { a: true });
  assert.deepEqual(await reported(page), []);
});

test('an answer that is not kept rejects', async ({ serve, open }) => {
  const server = await serve({}, startMounted);
  const page = await open(clientPage(server));
  await call(page, 'query');
  for (const [leftOut, message] of [
    [[], /browser did not keep the answer/],
    [['a'], /cookies are full, so nothing was stored for a\./],
  ]) {
    server.fault = (response) => response.json({ leftOut, answers: [['a', null]] });
    assert.match(await decide(page, 'a', 'yes'), message);
  }
});

test('a frame that is removed or moved rejects, and comes back', async ({ serve, open }) => {
  const page = await open(clientPage(await serve()));
  for (const disturb of [(frame) => frame.remove(), (frame) => document.body.prepend(frame)]) {
    const outcome = await begin(page, 'acquire', 'a');
    await promptFor(page, 'a');
    await page.$eval('iframe', disturb);
    assert.match(await outcome(), /removed from the page/);
  }
  assert.deepEqual(await decide(page, 'a', 'yes'), { a: true });
  assert.equal((await page.$$('iframe')).length, 1);
});

test('noConflict, options.origin, and options that are wrong', async ({ serve, open }) => {
  const { origin } = await serve();
  const page = await open(
    html('<script>ConsentClient = "theirs"</script><script src="/dist/frame/client.js"></script>'),
  );
  const seen = await page.evaluate((origin) => {
    const Ours = window.ConsentClient.noConflict();
    window.client = new Proxy(new Ours({ origin: ` ${origin.toUpperCase()}/ ` }), {});
    const errors = [{ origin: 'consent.example.com' }, { host: null }, { ui: { stile: {} } }].map(
      (options) => {
        try {
          return new Ours(options);
        } catch ({ message }) {
          return message.split(' ')[1];
        }
      },
    );
    return [window.ConsentClient, ...errors];
  }, origin);
  assert.deepEqual(seen, ['theirs', 'options.origin', 'options.host', 'options.ui.stile']);
  assert.deepEqual(await decide(page, 'a', 'yes'), { a: true });
});
