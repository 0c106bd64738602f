import { percentDecode } from '../cookie/percent-decode.js';
import { decodeBase64 } from '../lib/jwt-claims.js';
import { STRUCTURES } from './structures.js';
import type { IdentityDecoding, Mapper } from './types.js';
import { toText } from './values.js';

/** Gets the identity out of a value that a source found. Throws if that is not in the format. */
export function extract(
  found: unknown,
  { format, encoding, key, verifierID }: IdentityDecoding,
): string | undefined {
  let text = toText(found);
  if (text && encoding === 'base64') text = toText(fromBase64(text));
  if (!format || format === 'string' || (format === 'jwt' && verifierID)) return text;
  const value = format === 'json' && typeof found === 'object' ? found : text;
  return toText(value && pick(STRUCTURES[format](value), key || 'value'));
}

/** Sites encode a value on some pages only, so other text stays as it is. */
function fromBase64(text: string): string {
  try {
    return decodeBase64(percentDecode(text));
  } catch {
    return text;
  }
}

/** A dot may part two names or belong to one, as in the claim `https://example.com/id`. */
function pick(source: unknown, path: string): unknown {
  if (!source || typeof source !== 'object') return undefined;
  let value = (source as Mapper)[path];
  for (const { index } of path.matchAll(/\./g)) {
    value ??= pick((source as Mapper)[path.slice(0, index)], path.slice(index + 1));
  }
  return value;
}
