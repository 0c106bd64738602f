/** Strings under one name in localStorage. What the browser refuses lasts for this page. */
export interface Shelf {
  get: (key: string) => string | undefined;
  /** `undefined` removes the key. */
  set: (key: string, value: string | undefined) => void;
  keys: () => string[];
  /** Calls back when another tab changes something. */
  watch: (listener: () => void) => void;
}

/** Tabs cannot lock localStorage, so give whatever they may write at once a key of its own. */
export function createShelf(name: string): Shelf {
  // The number is the version of every format in docs/storage.md that is kept this way.
  const prefix = `dperms:1:${name}:`;
  const refused = new Map<string, string>();

  return {
    get: (key) => refused.get(key) ?? unlessBlocked(() => localStorage.getItem(prefix + key)),
    set(key, value) {
      if (value === undefined) {
        refused.delete(key);
        unlessBlocked(() => localStorage.removeItem(prefix + key));
        return;
      }
      refused.set(key, value);
      unlessBlocked(() => {
        localStorage.setItem(prefix + key, value);
        refused.delete(key);
      });
    },
    keys() {
      const stored = (unlessBlocked(() => Object.keys(localStorage)) ?? [])
        .filter((key) => key.startsWith(prefix))
        .map((key) => key.slice(prefix.length));
      return [...new Set([...stored, ...refused.keys()])];
    },
    watch(listener) {
      addEventListener('storage', ({ key }) => {
        if (key?.startsWith(prefix)) listener();
      });
    },
  };
}

function unlessBlocked<Result>(action: () => Result | null): Result | undefined {
  try {
    return action() ?? undefined;
  } catch {
    return undefined;
  }
}
