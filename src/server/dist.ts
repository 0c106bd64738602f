import { readdirSync, readFileSync } from 'node:fs';

/** dist/, seen from the server's bundle in dist/server/. */
const DIST = new URL('../', import.meta.url);

export const readDist = (path: string): string => readFileSync(new URL(path, DIST), 'utf8');

export const listDist = (path: string): string[] => readdirSync(new URL(path, DIST));
