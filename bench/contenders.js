// Each tool as its own manual sets it up, in English, with the same four purposes.
// `head` loads it, `hold` holds back a script for analytics, and `accept` gives consent to all.
const PURPOSES = ['functional', 'analytics', 'marketing', 'social'];
const DESCRIPTION =
  'With your consent, we and our partners use cookies and similar technologies for the purposes below. You can change your mind at any time.';

const json = JSON.stringify;
const script = (path) => `<script defer src="${path}"></script>`;
const stylesheet = (path) => `<link rel="stylesheet" href="${path}">`;

const COOKIECONSENT = '/bench/node_modules/vanilla-cookieconsent/dist/cookieconsent';
const OREJIME = '/bench/node_modules/orejime/dist/orejime-standard';
const KLARO = '/bench/node_modules/klaro/dist/klaro.js';

const cookieConsentConfig = {
  hideFromBots: false,
  categories: Object.fromEntries(PURPOSES.map((name) => [name, {}])),
  language: {
    default: 'en',
    translations: {
      en: {
        consentModal: {
          title: 'Your privacy choices',
          description: DESCRIPTION,
          acceptAllBtn: 'Accept all',
          acceptNecessaryBtn: 'Reject all',
          showPreferencesBtn: 'Choose',
        },
        preferencesModal: {
          sections: PURPOSES.map((name) => ({ title: name, linkedCategory: name })),
        },
      },
    },
  },
};
const orejimeConfig = {
  privacyPolicyUrl: '/privacy',
  purposes: PURPOSES.map((id) => ({ id, title: id })),
};
const klaroConfig = {
  acceptAll: true,
  services: PURPOSES.map((name) => ({ name, purposes: [name] })),
};

function dperms(name, file, config) {
  const purposes = Object.fromEntries(PURPOSES.map((purpose) => [purpose, {}]));
  const block = json({ purposes, privacyUrl: '/privacy', ...config });
  return {
    name,
    files: [file],
    head: `<script type="application/json" id="dperms-config">${block}</script>${script(file)}`,
    banner: '[data-dperms] >>> [part=banner]',
    hold: (url) => `<script type="text/plain" class="dperms_analytics" data-src="${url}"></script>`,
    accept: `Dperms.set(${json(PURPOSES.map((purpose) => ({ name: purpose, value: 1 })))})`,
  };
}

/** The targets are for the first. The peers draw nothing on a returning visit, like the second. */
export const OURS = [
  dperms('Dperms', '/dist/dperms.js'),
  dperms('Dperms lite, no reopen', '/dist/dperms-lite.js', { banner: { reopen: false } }),
];

export const PEERS = [
  {
    name: 'CookieConsent',
    files: [`${COOKIECONSENT}.umd.js`, `${COOKIECONSENT}.css`],
    head: `${stylesheet(`${COOKIECONSENT}.css`)}${script(`${COOKIECONSENT}.umd.js`)}
      <script>addEventListener('DOMContentLoaded', () => CookieConsent.run(${json(cookieConsentConfig)}))</script>`,
    banner: '#cc-main .cm',
    hold: (url) =>
      `<script type="text/plain" data-category="analytics" data-src="${url}"></script>`,
    accept: `CookieConsent.acceptCategory('all')`,
  },
  {
    name: 'Orejime',
    files: [`${OREJIME}-en.js`, `${OREJIME}.css`],
    head: `<script>orejimeConfig = ${json(orejimeConfig)}</script>${stylesheet(`${OREJIME}.css`)}${script(`${OREJIME}-en.js`)}`,
    banner: '.orejime-Banner',
    hold: (url) => `<template data-purpose="analytics"><script src="${url}"></script></template>`,
    accept: 'orejime.manager.acceptAll()',
  },
  {
    name: 'Klaro',
    files: [KLARO],
    head: `<script>klaroConfig = ${json(klaroConfig)}</script>${script(KLARO)}`,
    banner: '.klaro .cookie-notice',
    hold: (url) =>
      `<script type="text/plain" data-type="text/javascript" data-name="analytics" data-src="${url}"></script>`,
    accept: 'klaro.getManager().changeAll(true), klaro.getManager().saveAndApplyConsents()',
  },
];
