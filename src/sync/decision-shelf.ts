import type { Decision } from '../consent/decision.js';
import { decode, encode } from '../consent/format.js';
import { createShelf } from '../lib/shelf.js';

/** Decisions in localStorage, each purpose under a key of its own. */
export interface DecisionShelf {
  get: (name: string) => Decision[];
  /** Without decisions, it removes the purpose. */
  set: (name: string, decisions?: Decision[]) => void;
  list: () => Decision[];
}

export function createDecisionShelf(name: string): DecisionShelf {
  const shelf = createShelf(name);
  const get = (key: string): Decision[] => decode(shelf.get(key) ?? '') ?? [];
  return {
    get,
    set: (key, decisions) => shelf.set(key, decisions && encode(decisions)),
    list: () => shelf.keys().flatMap(get),
  };
}
