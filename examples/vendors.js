// Stands in for third parties, and notes what they are asked for.
import { sendFile, urlOf } from './send-file.js';

const LOG_LENGTH = 200;

export const vendorLog = [];

export function serveVendor(request, response) {
  const { pathname, search } = urlOf(request);
  vendorLog.unshift({ time: Date.now(), url: pathname + search });
  vendorLog.splice(LOG_LENGTH);
  if (pathname === '/vendor/collect')
    response.writeHead(204, { 'Cache-Control': 'no-store' }).end();
  else if (pathname === '/vendor/confetti.js') {
    sendFile(response, '../node_modules/canvas-confetti/dist/confetti.browser.js');
  } else sendFile(response, `./vendor/${pathname.split('/').pop()}`);
}
