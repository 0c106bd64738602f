// Gates the npm builds of real libraries.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  eventually,
  get,
  html,
  logged,
  reported,
  settle,
  setUp,
  useBrowser,
} from '../support/browser.js';
import { inline, page } from '../support/held.js';
import { startSite } from '../support/site.js';
import { click } from '../support/ui.js';

const test = useBrowser();

test('jQuery: a dependent inline script runs after it, once a page view', async ({
  open,
  site,
}) => {
  const jquery = '/node_modules/jquery/dist/jquery.min.js';
  const downloads = () => site.requests.filter(({ path }) => path === jquery).length;
  const tab = await open(
    page(
      `<script type="text/plain" class="dperms_analytics" data-src="${jquery}?delay=200"></script>`,
      inline(`log(typeof $); $(() => log($('h1').text()))`),
      '<h1>Ready</h1>',
    ),
  );
  await settle();
  assert.equal(downloads(), 0);
  assert.deepEqual(await logged(tab), []);

  await click(tab, 'accept');
  await eventually(() => logged(tab), ['function', 'Ready']);
  assert.equal(downloads(), 1);
  await tab.reload();
  await eventually(() => logged(tab), ['function', 'Ready']);

  // jQuery evaluates the scripts in markup that it inserts, and must leave a held one to the gate.
  await tab.evaluate((markup) => void window.$('body').append(markup), inline('log("added")'));
  await settle();
  assert.deepEqual(await logged(tab), ['function', 'Ready', 'added']);
  assert.deepEqual(await reported(tab), []);
});

/** The vendor's own snippet, with every address that the library knows set to `origin`. */
function mixpanelTag(origin) {
  const folder = 'node_modules/mixpanel-browser/dist';
  const services = ['events', 'people', 'groups', 'record', 'flags', 'settings'];
  const options = {
    api_host: origin,
    api_hosts: Object.fromEntries(services.map((service) => [service, origin])),
    app_host: origin,
    cdn: origin,
    lib_base_path: `${origin}/${folder}/`,
    recorder_src: `${origin}/${folder}/mixpanel-recorder.min.js`,
    targeting_src: `${origin}/${folder}/mixpanel-targeting.min.js`,
    api_payload_format: 'json',
    batch_flush_interval_ms: 100,
    track_pageview: true,
  };
  return inline(`var MIXPANEL_CUSTOM_LIB_URL = '${origin}/${folder}/mixpanel.min.js';
    ${readFileSync(`${folder}/mixpanel-jslib-snippet.min.js`, 'utf8')}
    mixpanel.init('token', ${JSON.stringify(options)});`);
}

test('Mixpanel: counts each page view between grant and withdrawal', async ({ open, site }) => {
  const collector = await startSite();
  try {
    const origin = collector.url('', 'collector.localhost');
    collector.serve('/track/', '1', {
      'Access-Control-Allow-Origin': site.url(''),
      'Access-Control-Allow-Credentials': 'true',
    });
    /** The library sends an event again, under the same id, if its page left before the answer. */
    function events() {
      const batches = collector.requests.filter(({ path }) => path === '/track/');
      const sent = batches.flatMap(({ body }) => JSON.parse(new URLSearchParams(body).get('data')));
      return [
        ...new Map(sent.map(({ event, properties }) => [properties.$insert_id, event])).values(),
      ];
    }

    // The browser blocks a request to any other host, and `reported` then lists it.
    const policy = `default-src 'self' 'unsafe-inline' ${origin}`;
    const config = { purposes: { analytics: { cookies: ['mp_*'] } }, reload: true };
    const tab = await open(html(setUp(config), mixpanelTag(origin)), {
      headers: { 'Content-Security-Policy': policy },
    });
    const hasCookie = () => tab.evaluate(() => document.cookie.includes('mp_token'));
    await settle();
    assert.deepEqual(collector.requests, []);
    assert.equal(await hasCookie(), false);

    await click(tab, 'accept');
    await eventually(events, ['$mp_web_page_view']);
    assert.equal(await hasCookie(), true);
    assert.deepEqual(await reported(tab), []);
    await tab.reload();
    await eventually(events, ['$mp_web_page_view', '$mp_web_page_view']);
    await settle();
    assert.deepEqual(await reported(tab), []);

    collector.requests.length = 0;
    await tab.evaluate(() => void setTimeout(() => Dperms.set('analytics', 0)));
    await eventually(() => tab.evaluate(() => window.Dperms && !window.mixpanel), true);
    await settle();
    assert.equal(await get(tab, 'analytics'), 0);
    assert.equal(await hasCookie(), false);
    assert.deepEqual(collector.requests, []);

    // The guard itself, tried on the collector under a name that the policy lacks.
    await tab.evaluate((url) => fetch(url).catch(() => {}), collector.url('/', 'other.localhost'));
    await eventually(() => reported(tab), ['Violation: connect-src']);
    assert.deepEqual(collector.requests, []);
  } finally {
    collector.close();
  }
});
