import { percentDecode } from '../cookie/percent-decode.js';
import { isRecord } from '../lib/check.js';
import { jwtClaims } from '../lib/jwt-claims.js';
import { fail } from '../lib/report.js';
import type { IdentityFormat, Mapper, Structure } from './types.js';

/** Keeps `+`, which ids and e-mail addresses hold far more often than a space. */
export function parseQuery(query: string): URLSearchParams {
  return new URLSearchParams(query.replaceAll('+', '%2B'));
}

export function stringStructure(value: unknown): Mapper {
  return { value };
}

export function jsonStructure(input: unknown): Mapper {
  const value: unknown = typeof input === 'string' ? JSON.parse(input) : input;
  return isRecord(value) ? value : { value };
}

/** The token's claims, unverified. With a `verifierID`, the token itself, for a server to verify. */
export function jwtStructure(token: unknown): Mapper;
export function jwtStructure(token: unknown, verifierID?: string): Mapper | string;
export function jwtStructure(token: unknown, verifierID?: string): Mapper | string {
  if (verifierID?.length) return String(token);
  return jwtClaims(String(token)) ?? fail('the value is no JWT.');
}

export function queryStructure(value: unknown): Mapper {
  return Object.fromEntries(parseQuery(String(value)));
}

export function semicolonStructure(value: unknown): Mapper {
  const pairs = String(value)
    .split(';')
    .map((pair) => pair.split(/=(.*)/s, 2).map((part) => percentDecode(part.trim())));
  return Object.fromEntries(pairs.filter((pair) => pair.length > 1)) as Mapper;
}

export const STRUCTURES: Record<IdentityFormat, Structure> = {
  string: stringStructure,
  json: jsonStructure,
  jwt: jwtStructure,
  query: queryStructure,
  queryString: queryStructure,
  semicolon: semicolonStructure,
};
