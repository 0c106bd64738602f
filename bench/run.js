import { cpus } from 'node:os';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../test/support/launch-options.js';
import { startSite } from '../test/support/site.js';
import { OURS, PEERS } from './contenders.js';
import { gzipSize } from './gzip-size.js';
import { mutation, orderedScripts, visits } from './measurements.js';

const ROUNDS = Number(process.env.ROUNDS ?? 21);
const PAGE_SIZES = [1000, 10_000];
const BLANK = { name: 'Blank', head: '', accept: '0' };
const [DPERMS] = OURS;
const CONTENDERS = [...OURS, ...PEERS];

const browser = await puppeteer.launch(await launchOptions());
const site = await startSite();
const samples = new Map([BLANK, ...CONTENDERS].map((contender) => [contender, []]));

async function inFreshProfile(measure, ...args) {
  const context = await browser.createBrowserContext();
  try {
    return await measure(await context.newPage(), site, ...args);
  } finally {
    await context.close();
  }
}

async function sample(contender) {
  const result = await inFreshProfile(visits, contender);
  if (contender.hold) {
    const { time, isOrdered } = await inFreshProfile(orderedScripts, contender);
    Object.assign(result, { scripts: time, isOrdered });
  }
  for (const size of [BLANK, DPERMS].includes(contender) ? PAGE_SIZES : []) {
    result[size] = await inFreshProfile(mutation, contender, size);
  }
  return result;
}

function median(contender, key) {
  const sorted = samples
    .get(contender)
    .map((result) => result[key])
    .sort((a, b) => a - b);
  return sorted[sorted.length >> 1];
}

const overBlank = (contender, key) => median(contender, key) - median(BLANK, key);
const rounded = (number, digits = 1) => Number(number.toFixed(digits));

function report() {
  console.table(
    Object.fromEntries(
      CONTENDERS.map((contender) => [
        contender.name,
        {
          'gzip bytes': contender.files.reduce((sum, file) => sum + gzipSize(file), 0),
          'first visit ms': rounded(overBlank(contender, 'first')),
          'returning ms': rounded(overBlank(contender, 'returning')),
          'layout shift': rounded(median(contender, 'shift'), 4),
          'ten scripts ms': rounded(median(contender, 'scripts'), 0),
          'in order': samples.get(contender).every(({ isOrdered }) => isOrdered),
        },
      ]),
    ),
  );
  for (const size of PAGE_SIZES) {
    console.log(`One mutation among ${size} elements: ${rounded(overBlank(DPERMS, size))} µs`);
  }

  const ofBestPeer = (key) =>
    overBlank(DPERMS, key) / Math.min(...PEERS.map((peer) => overBlank(peer, key)));
  const cookieConsent = PEERS.find(({ name }) => name === 'CookieConsent');
  for (const [what, figure, target] of [
    ['First visit, of the best peer', ofBestPeer('first'), 0.6],
    ['Returning visit, of the best peer', ofBestPeer('returning'), 0.6],
    [
      'Ten scripts, of CookieConsent',
      median(DPERMS, 'scripts') / median(cookieConsent, 'scripts'),
      0.25,
    ],
  ]) {
    console.log(
      `${what}: ${figure.toFixed(2)} (target ${target}: ${figure <= target ? 'met' : 'MISSED'})`,
    );
  }
}

try {
  console.log(
    `${await browser.version()}, ${cpus().length} × ${cpus()[0].model}, medians of ${ROUNDS} rounds`,
  );
  const order = [...samples.keys()];
  for (let round = 0; round < ROUNDS; round++) {
    for (const contender of order) samples.get(contender).push(await sample(contender));
    // Nobody always goes first.
    order.push(order.shift());
  }
  report();
} finally {
  site.close();
  await browser.close();
}
