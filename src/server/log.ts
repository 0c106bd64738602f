const PREFIX = 'Dperms: ';

/** Tells the operator, on standard error: standard output is for what scripts read. */
export function log(message: string): void {
  console.error(PREFIX + message);
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // Node has no message of its own for a host that refused on each of its addresses.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error.message.replace(PREFIX, '');
}
