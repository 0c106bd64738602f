// The one rule, against a model: nothing tagged is requested without a valid grant, and no withdrawal
// is ever undone. DPERMS_SEEDS=1,2,3 plays other runs.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { eventually, html, set, setUp } from '../support/browser.js';
import { startConsentServer } from '../support/consent-server.js';
import { DOWN } from '../support/front.js';
import { values } from '../support/ui.js';
import {
  comeBack,
  delivered,
  IDENTITIES,
  SHOP,
  signIn,
  TOKEN_SECRET,
  tokenFor,
  useServer,
  WWW,
} from '../support/with-server.js';

const test = useServer({ database: true, tokenSecret: TOKEN_SECRET });
const SEEDS = (process.env.DPERMS_SEEDS ?? '1,2,3').split(',').map(Number);
const STEPS = 40;
const NAMES = ['analytics', 'social'];
const VALID_DAYS = 186;
const DAY = 86_400_000;

/** The last choice by the device or the signed-in person counts, while its version and age hold. */
class Model {
  choices = [];
  versions = { analytics: 1, social: 1 };
  day = 0;
  person = null;
  isServerUp = true;

  choose(name, value) {
    const { person, day } = this;
    this.choices.push({ name, value, person, day, version: this.versions[name] });
  }

  value(name) {
    const last = this.choices.findLast(
      (choice) => choice.name === name && [null, this.person].includes(choice.person),
    );
    const holds = last?.version === this.versions[name] && this.day < last.day + VALID_DAYS;
    return holds ? last.value : null;
  }

  values = () => Object.fromEntries(NAMES.map((name) => [name, this.value(name)]));
  granted = () => NAMES.filter((name) => this.value(name));
}

const aName = fc.constantFrom(...NAMES);
const aTab = fc.nat(1);
const aValue = fc.constantFrom(1, 1, 1, 0, 0, null);
const step = (weight, kind, details) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...details }),
});
const aStep = fc.oneof(
  step(8, 'choose', { tab: aTab, name: aName, value: aValue }),
  step(2, 'chooseOnSibling', { name: aName, value: aValue }),
  step(4, 'reopenTab', { tab: aTab }),
  step(3, 'toggleServer'),
  step(4, 'become', { person: fc.constantFrom(null, null, 'person-1', 'person-2') }),
  step(1, 'raiseVersion', { name: aName }),
  step(1, 'passTime'),
);

// Every page takes the day from a cookie, so that time passes in all of them at once.
const PREPARE = `<script>
  const realNow = Date.now;
  Date.now = () => realNow() + (/day=(\\d+)/.exec(document.cookie)?.[1] ?? 0) * ${DAY};
  addEventListener('Dperms:change', ({ detail }) => detail.value && log(detail.name));
</script>`;

for (const seed of SEEDS) {
  test(`run ${seed} agrees with the model`, play.bind(null, seed), { timeout: 300_000 });
}

async function play(seed, { open, site, front, database }) {
  const model = new Model();
  const steps = fc.sample(aStep, { seed, numRuns: STEPS, unbiased: true });
  const servers = [];
  const tabs = [];
  const allowed = [];
  const realNow = Date.now;
  let probes = 0;

  /** A tagged image for each purpose. The model says which of them must be requested. */
  function probe() {
    probes++;
    allowed.push(...model.granted().map((name) => `${name}-${probes}.svg`));
    const image = (name) => `<img class="dperms_${name}" data-src="/vendor/${name}-${probes}.svg">`;
    return NAMES.map(image).join('');
  }

  async function expectAgreement(page) {
    await eventually(() => values(page), model.values(), 15_000);
    await eventually(() => site.vendorRequests(), allowed.toSorted(), 15_000);
    // Not even for a moment may a purpose have been granted against the model.
    const grants = await page.evaluate(() => window.logged.splice(0));
    for (const name of grants) assert.ok(model.value(name), `${name} was granted`);
    await page.evaluate(() => document.body.replaceChildren());
  }

  async function visit(host) {
    const config = { ...IDENTITIES, server: front.origin, syncTimeout: 20_000, banner: false };
    const page = await open(html(PREPARE + setUp(config), probe()), { host });
    await page.evaluate(() => Dperms.ready().then(() => {}));
    await expectAgreement(page);
    return page;
  }

  async function choose(page, name, value) {
    model.choose(name, value);
    if (value === null) await page.evaluate((name) => Dperms.reset(name), name);
    else await set(page, name, value);
  }

  const actions = {
    choose: ({ tab, name, value }) => choose(tabs[tab], name, value),
    async chooseOnSibling({ name, value }) {
      // Without the server, hosts cannot know of each other.
      if (!model.isServerUp) return;
      const sibling = await visit(SHOP);
      await choose(sibling, name, value);
      await delivered(sibling);
      await sibling.close();
    },
    async reopenTab({ tab }) {
      await tabs[tab].close();
      tabs[tab] = await visit(WWW);
    },
    toggleServer() {
      model.isServerUp = !model.isServerUp;
      front.fault = model.isServerUp ? undefined : DOWN;
    },
    async become({ person }) {
      model.person = person;
      await signIn(tabs[0], person && (await tokenFor(person, { expires: '50y' })));
    },
    async raiseVersion({ name }) {
      if (!model.isServerUp) return;
      model.versions[name]++;
      const purposes = Object.fromEntries(
        NAMES.map((each) => [each, { maxVersion: model.versions[each] }]),
      );
      const options = { purposes, database, tokenSecret: TOKEN_SECRET, groups: [[WWW, SHOP]] };
      servers.push(await startConsentServer(options));
      front.addresses = [servers.at(-1).address];
    },
    async passTime() {
      model.day += 100;
      Date.now = () => realNow() + model.day * DAY;
      await tabs[0].evaluate((day) => {
        document.cookie = `day=${day}; Path=/; Domain=site.localhost`;
      }, model.day);
    },
  };

  async function settleTab(page) {
    await page.bringToFront();
    const subject = () =>
      page.evaluate(() => JSON.parse(atob(Dperms.identity()?.value.split('.')[1] ?? 'e30')).sub);
    await eventually(subject, model.person ?? undefined, 15_000);
    await comeBack(page);
    await page.evaluate(() => Dperms.server.exchange());
    await eventually(() => values(page), model.values(), 15_000);
    await page.evaluate((markup) => (document.body.innerHTML = markup), probe());
    await expectAgreement(page);
  }

  try {
    tabs.push(await visit(WWW));
    tabs.push(await visit(WWW));
    for (const [index, next] of steps.entries()) {
      try {
        await actions[next.kind](next);
        for (const page of tabs) await settleTab(page);
      } catch (cause) {
        const history = steps.slice(0, index + 1).map((done) => JSON.stringify(done));
        throw new Error(`${cause.message}\nafter\n${history.join('\n')}`, { cause });
      }
    }
    assert.ok(allowed.length > 0, 'the run never granted anything');
  } finally {
    Date.now = realNow;
    await Promise.all(servers.map((server) => server.close()));
  }
}
