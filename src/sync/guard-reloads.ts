import type { Consent } from '../consent/state.js';
import { warn } from '../lib/report.js';
import { createShelf } from '../lib/shelf.js';

/**
 * Returns a function that says whether a withdrawal may reload the page. One that rests on a token
 * or an answer that comes late is made anew on each load, and would reload the page for ever.
 */
export function guardReloads({ isGranted }: Consent): (purposeId: string) => boolean {
  const shelf = createShelf('reloaded');
  const grantedAgain = new Set(shelf.keys().filter(isGranted));
  for (const id of shelf.keys()) shelf.set(id);

  return (id) => {
    const isRepeat = grantedAgain.delete(id);
    if (isRepeat) warn(`"${id}" ran before its withdrawal was known. Provide the token earlier.`);
    else shelf.set(id, '');
    return !isRepeat;
  };
}
