import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { createHandler } from 'dperms/server';
import express from 'express';
import { eventually, html, reported, useBrowser } from '../support/browser.js';
import { builtInConfig } from '../support/built-in-config.js';
import { fromPage } from '../support/consent-server.js';
import { click, textOf } from '../support/ui.js';

const browserTest = useBrowser();

/** Express, with the handler under /consent, between these middlewares and a route of the site's. */
async function startApp(...middlewares) {
  const handler = createHandler({ purposes: { analytics: {} } });
  const paths = [];
  const server = express()
    .use(({ path }, _response, next) => (paths.push(path), next()), ...middlewares)
    .use('/consent', handler)
    .use((_request, response) => response.send('the site'))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  return {
    paths,
    address: `http://127.0.0.1:${port}/consent`,
    tag: `<script src="http://consent.site.localhost:${port}/consent/dperms.js"></script>`,
    close() {
      server.close().closeAllConnections();
      return handler.close();
    },
  };
}

test('under a path in Express, it knows its address and passes on other paths', async (t) => {
  const app = await startApp();
  t.after(app.close);
  assert.equal((await builtInConfig(app.address)).server, `${app.address}/`);
  assert.equal(await (await fetch(`${app.address}/about`)).text(), 'the site');
});

for (const parser of ['json', 'text', 'raw']) {
  test(`it works behind express.${parser}()`, async (t) => {
    const app = await startApp(express[parser]({ type: '*/*' }));
    t.after(app.close);
    const now = Date.now();
    const decisions = `1~analytics.1.1.en.${now.toString(36)}`;
    const response = await fetch(`${app.address}/sync`, {
      method: 'POST',
      headers: fromPage(),
      body: JSON.stringify({ now, decisions, unsent: decisions }),
    });
    assert.equal((await response.json()).decisions, decisions);
  });
}

browserTest('one tag is the whole set-up, with a language and the sync', async ({ open }) => {
  const app = await startApp();
  try {
    const page = await open(html(app.tag, '', 'de'));
    assert.equal(await textOf(page, 'accept'), 'Alle akzeptieren');
    await click(page, 'accept');
    await eventually(() => app.paths.includes('/consent/sync'), true, 20_000);
    assert.equal(await page.evaluate(() => typeof DPERMS_BUILT_IN), 'undefined');
    assert.deepEqual(await reported(page), []);
  } finally {
    await app.close();
  }
});

browserTest('markup that shadows currentScript does not choose the server', async (tools) => {
  const app = await startApp();
  try {
    const page = await tools.open(html('', `<img name="currentScript" src="/fake/x">${app.tag}`));
    await eventually(() => page.evaluate(() => Dperms.isSynced()), true, 20_000);
    assert.match((await reported(page)).join(), /cannot tell where the server is/);
    assert.ok(!tools.site.requests.some(({ path }) => path === '/fake/sync'));
  } finally {
    await app.close();
  }
});
