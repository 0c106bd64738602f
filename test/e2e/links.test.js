import assert from 'node:assert/strict';
import {
  entry,
  eventually,
  html,
  logged,
  reported,
  set,
  settle,
  setUp,
  useBrowser,
} from '../support/browser.js';
import { values } from '../support/ui.js';

const test = useBrowser();
const [HOME, PARTNER, STRANGER] = ['home.localhost', 'partner.localhost', 'stranger.localhost'];
const HELD = '<script type="text/plain" class="dperms_analytics" data-src="/vendor/a.js"></script>';
const NOTHING = { analytics: null, social: null };

/** Serves /to, which takes hand-offs from HOME. Returns the head for pages that link to it. */
function link(site) {
  const linkedOrigins = [site.url('/', HOME).toUpperCase(), site.url('', PARTNER)];
  const head = setUp({ linkedOrigins });
  site.serve('/to', html(head, HELD));
  return head;
}

async function follow(page) {
  await Promise.all([page.waitForNavigation(), page.click('a')]);
  return values(page);
}

const handOff = (age = 0, decision = entry('analytics', 1)) =>
  `?dperms=${Date.now() - age}~1~${decision}`;

test('hands grants and withdrawals over, and cleans the address', async ({ open, site }) => {
  const target = site.url('/to?q=a%20b+c&flag#part', PARTNER);
  const markup = html(link(site), `<a href="${target}"><b>Go</b></a>`);
  const options = { host: HOME, headers: { 'Referrer-Policy': 'same-origin' } };
  const page = await open(markup, options);
  await set(page, 'analytics', 1);
  assert.deepEqual(await follow(page), { analytics: 1, social: null });
  assert.equal(await page.evaluate(() => location.href), target);
  await eventually(() => logged(page), ['a']);
  assert.deepEqual(await reported(page), []);

  const again = await open(markup, options);
  await set(again, 'analytics', 0);
  assert.deepEqual(await follow(again), { analytics: 0, social: null });
  await settle();
  assert.deepEqual(await logged(again), []);
});

test('an older grant does not undo a withdrawal on the other side', async ({ open, site }) => {
  const markup = html(link(site), `<a href="${site.url('/to', PARTNER)}">Go</a>`);
  const home = await open(markup, { host: HOME });
  await set(home, 'analytics', 1);
  await set(await open(markup, { host: PARTNER }), 'analytics', 0);
  await home.bringToFront();
  assert.equal((await follow(home)).analytics, 0);
});

test('leaves other links alone, and its own as they were', async ({ open, site }) => {
  const hrefs = [site.url('/to', PARTNER), site.url('/to', STRANGER), site.url('/to', HOME)];
  const page = await open(
    html(
      link(site),
      `${hrefs.map((href) => `<a href="${href}">Go</a>`).join(' ')}
      <script>onclick = (click) => { log(click.target.search.slice(0, 8)); return false }</script>`,
    ),
    { host: HOME },
  );
  await set(page, 'social', 1);
  for (const anchor of await page.$$('a')) await anchor.click();
  assert.deepEqual(await logged(page), ['?dperms=', '', '']);
  await eventually(() => page.$$eval('a', (all) => all.map(({ href }) => href)), hrefs);
});

for (const [kind, host, query, hasRuntime] of [
  ['from a stranger', STRANGER, () => handOff()],
  ['from a host that only begins like a linked one', `${HOME}.${STRANGER}`, () => handOff()],
  ['that is old', HOME, () => handOff(180_000)],
  ['that is dated ahead', HOME, () => handOff(-180_000)],
  [
    'with a grant that is dated ahead',
    HOME,
    () => handOff(0, entry('analytics', 1, { daysAgo: -1 })),
  ],
  ['that is damaged', HOME, () => handOff(0, 'analytics.1')],
  ['that somebody wrote into a linked page', HOME, () => handOff(), true],
]) {
  test(`a link ${kind} grants nothing`, async ({ open, site }) => {
    const head = link(site);
    const anchor = `<a href="${site.url(`/to${query()}`, PARTNER)}">Go</a>`;
    const page = await open(html(hasRuntime ? head : '', anchor), { host });
    assert.deepEqual(await follow(page), NOTHING);
    assert.equal(await page.evaluate(() => location.search + document.cookie), '');
    assert.deepEqual(site.vendorRequests(), []);
  });
}

test('the same link grants when it is fresh and from a linked origin', async ({ open, site }) => {
  link(site);
  const anchor = `<a href="${site.url(`/to${handOff()}`, PARTNER)}">Go</a>`;
  assert.equal((await follow(await open(html('', anchor), { host: HOME }))).analytics, 1);
});

test('a pasted link grants nothing', async ({ newTab, site }) => {
  link(site);
  const page = await newTab();
  await page.goto(site.url(`/to${handOff()}`, PARTNER));
  assert.deepEqual(await values(page), NOTHING);
  assert.match((await reported(page)).join(), /config\.linkedOrigins/);
});
