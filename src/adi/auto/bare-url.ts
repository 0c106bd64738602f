/** Queries and fragments often hold search terms, addresses and tokens. */
export function bareUrl(url = location.href): string {
  return url.replace(/[?#].*/, '');
}
