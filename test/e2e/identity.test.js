import assert from 'node:assert/strict';
import {
  entry,
  eventually,
  html,
  logged,
  reported,
  RUNTIME,
  set,
  settle,
  setUp,
  useBrowser,
  withCookie,
} from '../support/browser.js';

const test = useBrowser();

const USER = { type: 'window', variable: 'user' };
const VISITOR = { type: 'managedCookie', variable: 'vid', purpose: 'analytics' };
const GRANTED = withCookie(entry('analytics', 1));

/** A page that logs each `Dperms:identities` event. `early` runs before the runtime loads. */
function pageWith(identities, early = '', config = {}) {
  const listen = `addEventListener('Dperms:identities', ({ detail }) => log(detail));`;
  const runtime = setUp({ identities, watch: { interval: 10 }, banner: false, ...config });
  return html(`<script>${listen} ${early}</script>${runtime}`);
}

const identities = (page) => page.evaluate(() => Dperms.identities());
const signIn = (page, user) => page.evaluate((user) => (window.user = user), user);
const visitorId = (page) => page.evaluate(() => Dperms.getCookie(window, 'vid'));

/** Keeps the page's running intervals in `intervals`, and lets `setHidden` hide the tab. */
function controlTimers() {
  const { setInterval, clearInterval } = window;
  window.intervals = new Map();
  window.setInterval = (action, ms) => {
    const id = setInterval(action, ms);
    window.intervals.set(id, ms);
    return id;
  };
  window.clearInterval = (id) => {
    window.intervals.delete(id);
    clearInterval(id);
  };
  window.setHidden = (value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  };
}
const intervals = (page) => page.evaluate(() => [...window.intervals.values()]);

test('reports a sign-in and a sign-out, once each', async ({ open }) => {
  const page = await open(pageWith({ user: { type: 'dataLayer', variable: 'userId' } }));
  assert.deepEqual(await identities(page), {});
  await page.evaluate(() => (window.dataLayer = [{ userId: 7 }]));
  await eventually(() => identities(page), { user: '7' });
  await page.evaluate(() => window.dataLayer.push({ userId: null }));
  await eventually(() => identities(page), {});
  await settle();
  assert.deepEqual(await logged(page), [{ user: '7' }, {}]);
  assert.deepEqual(await reported(page), []);
});

test('identity() is the highest priority with a value, and on a tie the first', async ({
  open,
}) => {
  const at = (variable, priority) => ({ type: 'window', variable, priority });
  const page = await open(
    pageWith({ low: at('a', -1), first: at('b'), second: at('c', 0), high: at('d', 2) }),
  );
  const top = () => page.evaluate(() => Dperms.identity());
  assert.equal(await top(), undefined);
  for (const [value, name] of Object.entries({ a: 'low', c: 'second', b: 'first', d: 'high' })) {
    await page.evaluate((value) => (window[value] = value), value);
    await eventually(top, { name, value });
  }
});

test('queued commands get real values, and the event follows them', async ({ open }) => {
  const queue = `user = 'ada'; Dperms = [['identify', 'crm', () => 'c1'], ['identities', log],
    ['identity', log]];`;
  const page = await open(pageWith({ user: { ...USER, purpose: 'Analytics' } }, queue), GRANTED);
  const all = { user: 'ada', crm: 'c1' };
  await eventually(() => logged(page), [all, { name: 'user', value: 'ada' }, all]);
});

test('an identity is not touched before its grant or after its withdrawal', async ({ open }) => {
  const counted = `reads = 0; getUser = () => (reads++, 'ada');`;
  const user = { type: 'window', variable: 'getUser()', purpose: 'analytics' };
  const page = await open(pageWith({ user }, counted));
  const change = (value) =>
    page.evaluate((value) => {
      Dperms.set('analytics', value);
      window.reads = 0;
      return Dperms.identities();
    }, value);
  async function assertUnread() {
    await settle();
    assert.equal(await page.evaluate(() => window.reads), 0);
  }

  await set(page, 'social', 1);
  await assertUnread();
  assert.deepEqual(await change(1), { user: 'ada' });
  assert.deepEqual(await change(0), {});
  await assertUnread();
  assert.deepEqual(await logged(page), [{ user: 'ada' }, {}]);
});

test('a queued withdrawal comes before any read', async ({ open }) => {
  const queue = `Dperms = [['identify', 'crm', { read: () => log('read'), purpose: 'analytics' }],
    ['set', 'analytics', 0]]; getUser = () => log('read');`;
  const user = { type: 'window', variable: 'getUser()', purpose: 'analytics' };
  const page = await open(pageWith({ user, visitor: VISITOR }, queue), GRANTED);
  await settle();
  assert.deepEqual([await logged(page), await reported(page)], [[], []]);
  assert.equal(await visitorId(page), '');
});

test('a read that was under way at a withdrawal is dropped, also after a new grant', async ({
  open,
}) => {
  const page = await open(pageWith(undefined, 'answers = [];'), GRANTED);
  await page.evaluate(() => {
    const read = () => new Promise((resolve) => window.answers.push(resolve));
    Dperms.identify('crm', { read, purpose: 'analytics' });
    Dperms.set('analytics', 0);
    Dperms.set('analytics', 1);
    window.answers[0]('stale');
  });
  await settle();
  await page.evaluate(() => window.answers[1](['fresh']));
  await eventually(() => logged(page), [{ crm: 'fresh' }]);
});

test('listeners hear changes in order when one of them withdraws', async ({ open }) => {
  const listeners = `user = 'ada';
    addEventListener('Dperms:identities', () => Dperms.set('analytics', 0));
    addEventListener('Dperms:identities', ({ detail }) => log(detail.user ?? 'nobody'));`;
  const page = await open(
    pageWith({ user: { ...USER, purpose: 'analytics' } }, listeners),
    GRANTED,
  );
  await eventually(() => logged(page), [{ user: 'ada' }, 'ada', {}, 'nobody']);
});

test('a script that a grant releases finds the identity', async ({ open }) => {
  const script = `<script type="text/plain" class="dperms_analytics">
    window.seen = Dperms.identity().name</script>`;
  const page = await open(html(setUp({ identities: { visitor: VISITOR } }), script));
  await set(page, 'analytics', 1);
  await eventually(() => page.evaluate(() => window.seen), 'visitor');
});

test('a managed cookie comes with the grant, lasts, and goes with the withdrawal', async ({
  open,
}) => {
  const page = await open(pageWith({ visitor: VISITOR }));
  await settle();
  assert.equal(await page.evaluate(() => document.cookie), '');
  await set(page, 'analytics', 1);
  const id = await visitorId(page);
  assert.match(id, /^[\da-f]{32}$/);
  await page.reload();
  assert.deepEqual(await identities(page), { visitor: id });

  await set(page, 'analytics', 0);
  await settle();
  assert.equal(await visitorId(page), '');
  await set(page, 'analytics', 1);
  assert.match(await visitorId(page), new RegExp(`^(?!${id})\\w{32}$`));
});

test('a managed cookie goes on load after a refusal, but not before any answer', async ({
  open,
}) => {
  const page = await open(pageWith({ visitor: VISITOR }));
  async function plantAndReload() {
    await page.evaluate(() => (document.cookie = 'vid=old; Domain=site.localhost'));
    await page.reload();
    return [await visitorId(page), await identities(page)];
  }
  assert.deepEqual(await plantAndReload(), ['old', {}]);
  await set(page, 'analytics', 0);
  assert.deepEqual(await plantAndReload(), ['', {}]);
});

test('a managed cookie reaches as far as the consent cookie does', async ({ open }) => {
  async function idsOnTwoHosts(config) {
    const page = await open(pageWith({ visitor: VISITOR }, '', config));
    await set(page, 'analytics', 1);
    const id = await visitorId(page);
    const sibling = await visitorId(await open(html(RUNTIME), { host: 'blog.site.localhost' }));
    await set(page, 'analytics', 0);
    // Left open, it would hear the next grant and create a host-only cookie beside that page's.
    await page.close();
    return [id, sibling];
  }
  assert.equal((await idsOnTwoHosts({}))[1], '');
  const [id, sibling] = await idsOnTwoHosts({ cookie: { domain: 'site.localhost' } });
  assert.deepEqual([sibling, sibling.length], [id, 32]);
});

test('a tab that wakes learns of a withdrawal before it reads', async ({ open }) => {
  const page = await open(pageWith({ user: { ...USER, purpose: 'analytics' } }), {
    ...GRANTED,
    prepare: controlTimers,
  });
  await page.evaluate(
    (refusal) => {
      window.setHidden(true);
      Object.defineProperty(window, 'user', { get: () => log('read') });
      document.cookie = `dperms=1~${refusal}; Path=/`;
      window.setHidden(false);
    },
    entry('analytics', 0),
  );
  await settle();
  assert.deepEqual(await logged(page), []);
});

test('there is no timer without identities, and one a second with them', async ({ open }) => {
  const page = await open(html(setUp()), { prepare: controlTimers });
  assert.deepEqual(await intervals(page), []);
  await page.evaluate(() => {
    Dperms.identify('user', () => 'replaced');
    Dperms.identify('user', () => window.user);
  });
  assert.deepEqual(await intervals(page), [1000]);
  await signIn(page, 'ada');
  await eventually(() => identities(page), { user: 'ada' });
});

test('sleeps while the tab is hidden, and catches up when it is shown', async ({ open }) => {
  const page = await open(pageWith({ user: USER }), { prepare: controlTimers });
  await page.evaluate(() => window.setHidden(true));
  await signIn(page, 'ada');
  await settle();
  assert.deepEqual([await intervals(page), await logged(page)], [[], []]);
  const found = await page.evaluate(() => (window.setHidden(false), Dperms.identities()));
  assert.deepEqual([found, await intervals(page)], [{ user: 'ada' }, [10]]);
});

test('after the timeout it polls no more, but still obeys a withdrawal', async ({ open }) => {
  const watch = { interval: 10, timeout: 50 };
  const page = await open(pageWith({ user: USER, visitor: VISITOR }, '', { watch }), {
    ...GRANTED,
    prepare: controlTimers,
  });
  await eventually(() => intervals(page), []);
  await signIn(page, 'ada');
  await page.evaluate(() => window.setHidden(false));
  assert.deepEqual(Object.keys(await identities(page)), ['visitor']);
  await set(page, 'analytics', 0);
  assert.deepEqual([await identities(page), await visitorId(page)], [{}, '']);
});

test("an account's token stays whole, and no identity leaves the page", async ({ open, site }) => {
  const token = `e30.${Buffer.from('{"sub":"ada"}').toString('base64url')}.c2ln`;
  const account = { ...USER, variable: 'session.token', account: true };
  const page = await open(
    pageWith(
      {
        plain: account,
        jwt: { ...account, format: 'jwt', key: 'sub' },
        json: { ...account, variable: 'session', format: 'json', key: 'token' },
      },
      `session = { token: '${token}' };`,
    ),
  );
  assert.deepEqual(await identities(page), { plain: token, jwt: token, json: token });
  await set(page, 'analytics', 1);
  await settle();
  const paths = site.requests.map(({ url }) => url).filter((url) => url !== '/favicon.ico');
  assert.deepEqual(paths, ['/', '/dist/dperms.js']);
});

test('a bad identity is an error that names the field, in the config and in identify', async ({
  open,
}) => {
  const page = await open(html(RUNTIME));
  const errorOf = (method, ...args) =>
    page.evaluate(
      (method, args) => {
        try {
          return Dperms[method](...args);
        } catch ({ message }) {
          return message;
        }
      },
      method,
      args,
    );
  const purposes = { analytics: {} };
  const cases = [
    ['uid', /id must be an object/],
    [{ variable: 'a' }, /id.type must be one of cookie, dataLayer/],
    [{ type: 'cookie' }, /id.variable/],
    [{ ...USER, format: 'xml' }, /id.format must be one of string, json/],
    [{ ...USER, encoding: 'hex' }, /id.encoding must be one of base64/],
    [{ ...USER, variable: 'get(user)' }, /id.variable must be a path such as/],
    [{ ...USER, priority: '1' }, /id.priority must be a number/],
    [{ ...USER, purposes: 'analytics' }, /id.purposes is unknown/],
    [{ ...USER, purpose: 'ads' }, /id.purpose must be one of analytics, not "ads"/],
    [{ ...USER, purpose: '' }, /id.purpose must be one of analytics/],
    [{ ...USER, account: true, purpose: 'analytics' }, /would sign the person out/],
    [{ type: 'queryString', variable: 't', account: true }, /a link could plant one/],
    [{ type: 'managed', variable: 'vid' }, /id creates a cookie, so it needs a purpose/],
    [{ ...VISITOR, variable: 'a;b' }, /id.variable must be a cookie name/],
    [{ ...VISITOR, variable: 'dperms' }, /id.variable is the consent cookie/],
  ];
  for (const [id, message] of cases) {
    assert.match(await errorOf('init', { purposes, identities: { id } }), message);
  }
  assert.match(await errorOf('init', { purposes, watch: { interval: 0.5 } }), /watch.interval/);

  assert.equal(await errorOf('init', { purposes }), undefined);
  for (const [id, message] of cases) assert.match(await errorOf('identify', 'id', id), message);
  assert.deepEqual(await identities(page), {});
});
