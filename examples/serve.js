// The shop on two sibling hosts, its consent server on a third, and its vendors on 127.0.0.1, which
// a browser takes for another site. One port serves them all, by host name.
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHandler } from 'dperms/server';
import { createLedgerView } from './ledger-view.js';
import { createShop } from './shop.js';
import { serveVendor } from './vendors.js';

// A real site keeps this out of its code.
const tokenSecret = 'only for the example shop, and no secret at all';
const folder = mkdtempSync(join(tmpdir(), 'dperms-shop-'));
const database = join(folder, 'ledger.db');

const consentServer = createHandler({
  purposes: {
    necessary: { required: true },
    functional: { description: { en: 'Celebrates your purchases with confetti.' } },
    analytics: {},
    marketing: {},
    social: {},
  },
  privacyUrl: '/privacy.html',
  consentMode: true,
  reload: true,
  identities: {
    customer: { type: 'cookie', variable: 'session', format: 'jwt', key: 'sub', priority: 1 },
    token: { type: 'cookie', variable: 'session', account: true },
  },
  groups: [['www.shop.localhost', 'outlet.shop.localhost']],
  database,
  tokenSecret,
  applicationKeys: ['shop'],
});
const ledgerView = createLedgerView(database);
const shop = createShop({ tokenSecret, ledgerView });

const server = createServer((request, response) => {
  const [host] = (request.headers.host ?? '').split(':');
  if (host === 'consent.shop.localhost') {
    if (/^\/(receipts|capture)/.test(request.url)) response.on('finish', ledgerView.outdate);
    consentServer(request, response);
  } else if (host.endsWith('.shop.localhost')) shop(request, response);
  else if (request.url.startsWith('/vendor')) serveVendor(request, response);
  else response.writeHead(302, { Location: address() }).end();
});
const address = () => `http://www.shop.localhost:${server.address().port}/`;

server.on('error', (error) => {
  console.error(
    `Could not start: ${error.message}. Choose another port, as in PORT=3001 npm start.`,
  );
  process.exit(1);
});
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`The example shop is at ${address()} (open it in Chrome or Firefox)`);
});
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
