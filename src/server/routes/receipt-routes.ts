import { decode } from '../../consent/format.js';
import { merge } from '../../consent/merge.js';
import type { ReceiptAnswer, ReceiptRequest } from '../../consent/receipt.js';
import { HttpError, readJson, sendJson, type Routes } from '../http.js';
import { aReceipt, keepReceipt } from '../keep-receipt.js';
import type { Services } from '../services.js';

export function receiptRoutes(services: Services): Routes {
  const { sites, purposes, ledger, verifyToken, limitWrites } = services;
  const declared = new Set(purposes.map(({ id }) => id));

  return {
    async 'POST /receipts'(request, response) {
      const site = sites.ofPage(request, response);
      if (ledger) limitWrites(request);
      const receipt = (await readJson(request, aReceipt)) as ReceiptRequest;
      if (!ledger) {
        sendJson(response, { id: receipt.id } satisfies ReceiptAnswer);
        return;
      }

      const chosen = merge(decode(receipt.decisions) ?? []);
      const decisions = [...chosen.values()].filter(({ name }) => declared.has(name));
      if (!decisions.length) {
        throw new HttpError(400, "body.decisions must name a purpose in the server's config.");
      }
      const subject = receipt.token ? await verifyToken(receipt.token) : undefined;
      await keepReceipt(ledger, request, response, receipt, {
        site: site.host,
        subject,
        decisions,
      });
    },
  };
}
