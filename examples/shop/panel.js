// Shows what Dperms holds, beside what the vendors and the consent server have really been sent.
const SHOWN_ROWS = 5;
const EVENT_NAMES = { A_V: 'view', A_T: 'click', A_EV: 'element', A_KP: 'key', A_DI: 'device' };

const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
const inWords = (value) => (value === null ? 'undecided' : value ? 'granted' : 'refused');

function showPairs(selector, pairs) {
  const rows = pairs.flatMap(([term, detail]) => [element('dt', term), element('dd', detail)]);
  document.querySelector(selector).replaceChildren(...rows);
}

function showLines(selector, lines) {
  const rows = lines.slice(0, SHOWN_ROWS).map((line) => element('li', line));
  document.querySelector(selector).replaceChildren(...rows);
}

function showDecisions(purposes) {
  showPairs(
    '#decisions',
    Object.values(purposes).map(({ name, value }) => [name, inWords(value)]),
  );
}

function showIdentities(identities) {
  const shorten = (value) => (value.length > 16 ? `${value.slice(0, 16)}…` : value);
  showPairs(
    '#identities',
    Object.entries(identities).map(([name, value]) => [name, shorten(value)]),
  );
}

function describeReceipt({ serverTime, method, subject, decisions }) {
  const granted = decisions.filter(({ value }) => value).length;
  const who = subject ?? 'signed out';
  return `${serverTime.slice(11, 19)} ${method}, ${who}: ${granted} of ${decisions.length}`;
}

function describeEvent({ serverTime, code, persona }) {
  return `${serverTime.slice(11, 19)} ${EVENT_NAMES[code] ?? code}, ${persona ?? 'anonymous'}`;
}

async function showTraffic() {
  const { requests, receipts, events } = await (await fetch('/panel.json')).json();
  showLines(
    '#requests',
    requests.filter(({ time }) => time >= performance.timeOrigin).map(({ url }) => url),
  );
  showLines('#receipts', receipts.map(describeReceipt));
  showLines('#events', events.map(describeEvent));
  document.querySelector('#cookies').textContent = document.cookie.replace(/=[^;]*/g, '');
  setTimeout(showTraffic, 500);
}

window.Dperms ||= [];
Dperms.push(
  ['get', showDecisions],
  ['onChange', () => showDecisions(Dperms.get())],
  ['identities', showIdentities],
);
addEventListener('Dperms:identities', ({ detail }) => showIdentities(detail));

document.querySelector('#reset').addEventListener('click', () => Dperms.push(['reset']));
document.querySelector('#language').addEventListener('change', ({ target }) => {
  document.documentElement.lang = target.value;
  Dperms.push(['show']);
});
showTraffic();
