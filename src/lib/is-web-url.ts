/** False for `javascript:`, `data:` and anything else that is code rather than an address. */
export function isWebUrl(url: unknown): boolean {
  try {
    // The server checks configs too, and has no page.
    const base = typeof document === 'undefined' ? 'https://localhost' : document.baseURI;
    return typeof url === 'string' && /^(https?|file):/.test(new URL(url, base).href);
  } catch {
    return false;
  }
}
