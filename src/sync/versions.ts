import type { Purpose } from '../consent/purpose.js';
import { warn } from '../lib/report.js';
import { createShelf } from '../lib/shelf.js';

/**
 * Returns a function that gives the purposes the server's `maxVersion`s. They are remembered, or an
 * outdated grant would count again whenever the server is down.
 */
export function followVersions(purposes: Purpose[]): (versions: Record<string, unknown>) => void {
  const shelf = createShelf('version');
  const configured = purposes.map((purpose) => [purpose, purpose.maxVersion] as const);
  for (const purpose of purposes) {
    purpose.maxVersion = Math.max(purpose.maxVersion, Number(shelf.get(purpose.id)) || 0);
  }

  return (versions) => {
    for (const [purpose, own] of configured) {
      const version = versions[purpose.id];
      if (Number.isInteger(version)) {
        purpose.maxVersion = version as number;
        shelf.set(purpose.id, purpose.maxVersion > own ? String(version) : undefined);
      } else if (!purpose.required) {
        warn(`the server does not share "${purpose.name}". Add it to the server's purposes.`);
      }
    }
  };
}
