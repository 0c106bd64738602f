import { decode } from '../../consent/format.js';
import { merge } from '../../consent/merge.js';
import type { Receipt, ReceiptAnswer } from '../../consent/receipt.js';
import { aString, oneOf, type Check } from '../../lib/check.js';
import { HttpError, readJson, sendJson, type Route } from '../http.js';
import { aReceipt, keepReceipt } from '../keep-receipt.js';
import type { Services } from '../services.js';

type FrameReceipt = Receipt & { origin: string };

const aFrameReceipt: Check = (body, field) => {
  aReceipt(body, field);
  const { origin, method } = body as FrameReceipt;
  aString(origin, `${field}.origin`);
  oneOf(['frame', 'reset'])(method, `${field}.method`);
};

/** Takes the frame's outbox. Unlike a page's receipts, these may name any scope. */
export function frameReceipts(services: Services): Route {
  const { sites, ledger, limitWrites } = services;

  return async (request, response) => {
    const receipt = (await readJson(request, aFrameReceipt)) as FrameReceipt;
    // All sites share the frame's outbox, which drops a 400 but would stop for good at a 403.
    sites.requireListed(receipt.origin, 400);
    const site = sites.ofFrame(request, receipt.origin);
    if (!ledger) {
      sendJson(response, { id: receipt.id } satisfies ReceiptAnswer);
      return;
    }

    limitWrites(request);
    const decisions = [...merge(decode(receipt.decisions) ?? []).values()];
    if (!decisions.length) throw new HttpError(400, 'body.decisions must name a scope.');
    await keepReceipt(ledger, request, response, receipt, { site: site.host, decisions });
  };
}
