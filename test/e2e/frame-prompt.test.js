import assert from 'node:assert/strict';
import { join } from 'node:path';
import { eventually, reported } from '../support/browser.js';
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
} from '../support/frame.js';
import { isFirefox } from '../support/launch-options.js';
import { accessibilityViolations } from '../support/ui.js';

const test = useConsentServers();

async function show(page, scope) {
  await begin(page, 'acquire', scope);
  return promptFor(page, scope.toLowerCase());
}

const textsOf = (frame) => frame.$$eval('h1, p, button', (all) => all.map((e) => e.textContent));
const styleOf = (target, selector, property) =>
  target.$eval(selector, (element, name) => getComputedStyle(element)[name], property);

test('with no settings the prompt names its scope in English', async ({ serve, open }) => {
  const frame = await show(await open(clientPage(await serve(), { lang: 'de' })), 'YouTube_videos');
  assert.deepEqual(await textsOf(frame), [
    'YouTube videos',
    'Do you allow this site to use cookies and similar technologies for “YouTube videos”?',
    'Allow',
    'Don’t allow',
  ]);
  assert.equal(await frame.$eval('html', ({ lang }) => lang), 'en');
  for (const property of ['backgroundColor', 'color', 'font']) {
    assert.equal(
      await styleOf(frame, '[data-yes]', property),
      await styleOf(frame, '[data-no]', property),
    );
  }
});

test("the -ui texts stay text, under the purpose's title", async ({ serve, open }) => {
  const [uiCopy, uiButtonYes, uiButtonNo] = ['</script><b>Darf $& ich?', '<i>Ja</i>', '&amp; <!--'];
  const purposes = { ads: { title: { en: 'Ads', de: 'Werbung' } } };
  const server = await serve({ uiCopy, uiButtonYes, uiButtonNo, purposes });
  const frame = await show(await open(clientPage(server, { lang: 'de-AT' })), 'ads');
  assert.deepEqual(await textsOf(frame), ['Werbung', uiCopy, uiButtonYes, uiButtonNo]);
});

test('templates work however they were saved, and default.html serves the rest', async (t) => {
  const markup = (words) => `\uFEFF${TEMPLATE.replace('Own words', words)}\r\n`;
  const templatesDirectory = folderWith({
    'Video.HTML': Buffer.from(markup('Vidéo'), 'utf16le'),
    'maps.html': Buffer.from(markup('Kärtchen'), 'utf16le').swap16(),
    'Default.html': markup('Für <b data-scope-title></b>'),
    '._maps.html': '\0',
    'notes.txt': '',
  });
  const page = await t.open(clientPage(await t.serve({ templatesDirectory })));
  for (const [scope, words] of Object.entries({ video: 'Vidéo', maps: 'Kärtchen', x: 'Für X' })) {
    assert.deepEqual(await textsOf(await show(page, scope)), [words, 'Yes', 'No']);
    await answer(page, scope, 'yes');
  }
});

test("the site's styles, images and links work, but no script or third party", async (t) => {
  const { serve, open, site } = t;
  const templatesDirectory = folderWith({
    'a.html': `<p style="margin-top: 7px">Read <a href="/privacy">this</a></p>
      <img alt="" src="${site.url('/vendor/own.svg')}" onerror="window.ran = true">
      <img alt="" src="${site.url('/vendor/third.svg', 'other.localhost')}">
      <div data-yes><b>Yes</b></div><a href="#" data-no>No</a>`,
    'site.css': Buffer.from(
      '\uFEFFp { color: rgb(1, 2, 3) } p::after { content: "</style>" }',
      'utf16le',
    ),
  });
  const server = await serve({
    templatesDirectory,
    stylesheet: join(templatesDirectory, 'site.css'),
  });
  const page = await open(clientPage(server));
  const frame = await show(page, 'a');
  assert.equal(await styleOf(frame, '.consent-scope p', 'color'), 'rgb(1, 2, 3)');
  assert.equal(await styleOf(frame, 'p', 'marginTop'), '7px');
  assert.deepEqual(await frame.$eval('p a', (a) => [a.href, a.target]), [
    site.url('/privacy'),
    '_blank',
  ]);
  await eventually(() => frame.$$eval('img', (all) => all.every((img) => img.complete)), true);
  assert.deepEqual(site.vendorRequests(), ['own.svg']);
  assert.equal(await frame.evaluate(() => window.ran), undefined);

  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press(' ');
  await eventually(() => call(page, 'query'), { a: true });
  await call(page, 'revoke');
  assert.deepEqual(await decide(page, 'a', 'no'), { a: false });
});

test('the frame follows its content, and stays on a small screen', async ({ serve, open }) => {
  const page = await open(clientPage(await serve({ uiCopy: 'Many words here. '.repeat(12) })));
  const box = () =>
    page.$eval('.consent-iframe', (frame) => frame.getBoundingClientRect().toJSON());
  await show(page, 'a');
  const wide = await box();
  assert.deepEqual([wide.width, wide.bottom], [479, 600 - 16]);

  await page.setViewport({ width: 320, height: 600 });
  await eventually(async () => (await box()).height > wide.height, true);
  await promptFor(page, 'a');
  await page.setViewport({ width: 320, height: 200 });
  await eventually(async () => (await box()).top, 16);
});

for (const ui of ['{ styles: null, className: "mine" }', '{ style: null, className: "mine" }']) {
  test(`a host gives up its fallback, and ${ui} leaves the look`, async ({ serve, open }) => {
    const page = await open(
      clientPage(await serve(), {
        head: '<style>* { box-sizing: border-box } .mine { width: 300px; border: 5px solid }</style>',
        body: '<div style="height: 300vh"></div><div id="slot"><p>Fallback</p></div>',
        options: `{ host: document.getElementById('slot'), ui: ${ui} }`,
      }),
    );
    const outcome = await begin(page, 'acquire', 'a');
    await eventually(() => styleOf(page, '#slot > .mine:only-child', 'display'), 'inline');
    assert.equal(await styleOf(page, '.mine', 'position'), 'static');
    assert.equal(await styleOf(page, '.mine', 'width'), '300px');
    assert.equal(await page.evaluate(() => document.activeElement.localName), 'body');
    await page.evaluate(() => scrollTo(0, 1e5));
    await promptFor(page, 'a');
    await page.evaluate(() => scrollTo(0, 1e5));
    await answer(page, 'a', 'yes');
    assert.deepEqual(await outcome(), { a: true });
  });
}

test("given styles apply under the page's strict policy, and spare the body", async (t) => {
  const server = await t.serve();
  const options = `{ host: document.body, ui: { style: { maxWidth: '200px', 'z-index': 3 } } }`;
  const policy = `default-src 'none'; script-src 'unsafe-inline' ${server.origin}; frame-src ${server.origin}; require-trusted-types-for 'script'`;
  const page = await t.open(clientPage(server, { options, body: '<p>Content</p>' }), {
    headers: {
      'Content-Security-Policy': `${policy}; img-src 'self'`,
      'Referrer-Policy': 'no-referrer',
    },
  });
  await show(page, 'a');
  assert.equal(await styleOf(page, 'p ~ iframe', 'width'), '200px');
  assert.equal(await styleOf(page, 'iframe', 'zIndex'), '3');
  assert.deepEqual(await reported(page), []);
});

test('the keyboard skips an empty frame, answers a prompt, and gets back', async (t) => {
  const body = '<button id="before">Before</button><input id="field" aria-label="Field">';
  const page = await t.open(clientPage(await t.serve(), { body }));
  const focused = () =>
    page.evaluate(() => document.activeElement.id || document.activeElement.title);
  await call(page, 'query');
  await page.$eval('iframe', (frame) =>
    frame.insertAdjacentHTML('afterend', '<a id="after" href="/">After</a>'),
  );
  await page.$eval('iframe', (frame) =>
    frame.before(...document.querySelectorAll('#before, #field')),
  );
  await page.focus('#field');
  await page.keyboard.press('Tab');
  assert.equal(await focused(), 'after');

  await page.focus('#before');
  const outcome = await begin(page, 'acquire', 'a');
  await promptFor(page, 'a');
  assert.equal(await focused(), 'Consent request');
  for (const key of ['Enter', ' ', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  assert.deepEqual(await outcome(), { a: false });
  assert.equal(await focused(), 'before');

  await page.focus('#field');
  await show(page, 'b');
  assert.equal(await focused(), 'field');
});

for (const scheme of ['light', 'dark']) {
  test(
    `axe finds nothing in ${scheme} colours`,
    async ({ serve, open }) => {
      const templatesDirectory = folderWith({ 'own.html': TEMPLATE });
      const page = await open(clientPage(await serve({ templatesDirectory })));
      if (scheme === 'dark') {
        await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
      }
      for (const scope of ['analytics', 'own']) {
        const frame = await show(page, scope);
        const paper = scheme === 'dark' ? 'rgb(27, 32, 40)' : 'rgb(255, 255, 255)';
        assert.equal(await styleOf(frame, '.consent-scope', 'backgroundColor'), paper);
        assert.deepEqual(await accessibilityViolations(frame), []);
        assert.deepEqual(await accessibilityViolations(page), []);
        await answer(page, scope, 'no');
      }
    },
    { skip: scheme === 'dark' && isFirefox && 'Puppeteer cannot set the colour scheme in Firefox' },
  );
}
