// The shop's own back end: its pages, a sign-in, and the data for the panel.
import { SignJWT } from 'jose';
import { sendFile, urlOf } from './send-file.js';
import { vendorLog } from './vendors.js';

export function createShop({ tokenSecret, ledgerView }) {
  /** A real shop asks for a password first. Without a customer, this signs out. */
  async function signIn(response, customer) {
    const token = await new SignJWT({ sub: customer })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1d')
      .sign(Buffer.from(tokenSecret));
    const cookie = customer ? `session=${token}` : 'session=; Max-Age=0';
    response.writeHead(204, { 'Set-Cookie': `${cookie}; Domain=shop.localhost; Path=/` }).end();
  }

  return async (request, response) => {
    const { pathname, searchParams } = urlOf(request);
    if (pathname === '/session') await signIn(response, searchParams.get('customer') ?? '');
    else if (pathname === '/panel.json') {
      response.end(JSON.stringify({ requests: vendorLog, ...(await ledgerView.read()) }));
    } else await sendFile(response, `./shop${pathname === '/' ? '/index.html' : pathname}`);
  };
}
