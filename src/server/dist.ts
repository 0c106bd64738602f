/** dist/, seen from the server's bundle in dist/server/. */
export const DIST = new URL('../', import.meta.url);
