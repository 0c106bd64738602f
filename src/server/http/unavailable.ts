import { createSparingLog, messageOf } from '../log.js';
import { HttpError } from './http.js';

const RETRY_AFTER_SECONDS = '5';

/** Something that the server depends on has failed, and the caller should try again. */
export class Unavailable extends HttpError {
  /** For the operator, and not for the caller. */
  readonly detail: string;

  constructor(what: string, reason: unknown) {
    super(503, `${what} is unavailable. Try again later.`, { 'Retry-After': RETRY_AFTER_SECONDS });
    this.detail = `${what} is unavailable: ${describe(reason)}`;
  }
}

/** The message alone: an error's other properties may hold a password. */
function describe(reason: unknown): string {
  const cause = reason instanceof Error ? reason.cause : undefined;
  return messageOf(reason) + (cause ? ` (${messageOf(cause)})` : '');
}

/** Makes a rejection handler that logs an outage once a minute, and passes every error on. */
export function createOutageLog(): (error: unknown) => never {
  const log = createSparingLog();
  return (error) => {
    if (error instanceof Unavailable) log(error.detail);
    throw error;
  };
}
