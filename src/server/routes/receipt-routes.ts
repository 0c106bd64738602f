import { decode } from '../../consent/format.js';
import { merge } from '../../consent/merge.js';
import type { Method, ReceiptAnswer, ReceiptRequest } from '../../consent/receipt.js';
import { anObject, aString, matching, must, oneOf, type Check } from '../../lib/check.js';
import { RANDOM_ID, settleConsentId } from '../browser/consent-id.js';
import { HttpError, readJson, sendJson, type Routes } from '../http.js';
import type { Services } from '../services.js';

/** The capture routes alone write receipts with the method `capture`. */
const METHODS: Method[] = ['set', 'reset', 'banner', 'dialog', 'placeholder', 'frame'];

const anId = matching('32 lower-case hexadecimal digits', RANDOM_ID);
const inStoredFormat = must(
  'in the stored format',
  (value) => typeof value === 'string' && !!decode(value),
);

/** Unknown fields are ignored: to refuse them would lose the receipts of a newer runtime. */
const aReceipt: Check = (body, field) => {
  anObject(body, field);
  const { id, consentId, decisions, method, time, wording, token } = body as Record<
    string,
    unknown
  >;
  anId(id, `${field}.id`);
  anId(consentId, `${field}.consentId`);
  inStoredFormat(decisions, `${field}.decisions`);
  oneOf(METHODS)(method, `${field}.method`);
  // A clock that is wrong does not undo the choice.
  must('milliseconds since 1970', Number.isFinite)(time, `${field}.time`);
  aString(wording ?? '', `${field}.wording`);
  aString(token ?? '', `${field}.token`);
};

export function receiptRoutes(services: Services): Routes {
  const { sites, purposes, ledger, verifyToken, limitWrites } = services;
  const declared = new Set(purposes.map(({ id }) => id));

  return {
    async 'POST /receipts'(request, response) {
      const site = sites.ofPage(request, response);
      if (ledger) limitWrites(request);
      const receipt = (await readJson(request, aReceipt)) as ReceiptRequest;
      const { id, method, time, wording, token } = receipt;
      if (!ledger) {
        sendJson(response, { id } satisfies ReceiptAnswer);
        return;
      }

      const decisions = [...merge(decode(receipt.decisions) ?? []).values()].filter(({ name }) =>
        declared.has(name),
      );
      if (!decisions.length) {
        throw new HttpError(400, "body.decisions must name a purpose in the server's config.");
      }
      const consentId = settleConsentId(request, response, receipt.consentId);
      await ledger.addReceipt({
        id,
        consentId,
        site: site.host,
        subject: token ? await verifyToken(token) : undefined,
        decisions,
        method,
        clientTime: time,
        wording,
      });
      sendJson(response, { id, consentId } satisfies ReceiptAnswer);
    },
  };
}
