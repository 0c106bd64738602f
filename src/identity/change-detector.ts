import type { Identities } from './types.js';

/** Returns a function that says whether a map differs from the one before. The first is empty. */
export function changeDetector(): (identities: Identities) => boolean {
  let last = '{}';
  return (identities) => {
    const previous = last;
    last = JSON.stringify(identities);
    return last !== previous;
  };
}
