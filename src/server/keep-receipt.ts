import type { IncomingMessage, ServerResponse } from 'node:http';
import { decode } from '../consent/format.js';
import type { Method, Receipt, ReceiptAnswer } from '../consent/receipt.js';
import { anObject, aString, matching, must, oneOf, type Check } from '../lib/check.js';
import { RANDOM_ID, settleConsentId } from './browser/consent-id.js';
import { sendJson } from './http.js';
import type { Ledger, NewReceipt } from './ledger/types.js';

/** The capture routes alone write receipts with the method `capture`. */
const METHODS: Method[] = ['set', 'reset', 'banner', 'dialog', 'placeholder', 'frame'];

const anId = matching('32 lower-case hexadecimal digits', RANDOM_ID);
const inStoredFormat = must(
  'in the stored format',
  (value) => typeof value === 'string' && !!decode(value),
);

/** Unknown fields are ignored: to refuse them would lose the receipts of a newer runtime. */
export const aReceipt: Check = (body, field) => {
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

/** Commits a browser's receipt, and only then confirms it. `vetted` is the route's own word. */
export async function keepReceipt(
  ledger: Ledger,
  request: IncomingMessage,
  response: ServerResponse,
  { id, consentId: proposal, method, time, wording }: Receipt,
  vetted: Pick<NewReceipt, 'site' | 'subject' | 'decisions'>,
): Promise<void> {
  const consentId = settleConsentId(request, response, proposal);
  await ledger.addReceipt({ id, consentId, method, clientTime: time, wording, ...vetted });
  sendJson(response, { id, consentId } satisfies ReceiptAnswer);
}
