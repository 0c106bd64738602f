import { readCookies } from './jar.js';
import { percentDecode } from './percent-decode.js';

/** The cookie's whole value, percent-decoded, or `''`. Of several with one name, the last. */
export function getCookie(win: Window, name: string): string {
  return percentDecode(new Map(readCookies(win)).get(name) ?? '');
}
