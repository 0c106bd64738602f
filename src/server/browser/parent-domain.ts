import { isIP } from 'node:net';

/** The common public suffixes of two labels, such as co.uk and com.au. */
const COUNTRY_SUFFIX = /^(ac|co|com|edu|go|gov|ltd|me|ne|net|or|org)\.[a-z]{2}$/;

/** A guess at the domain that a host shares with its siblings, for want of the browser's word. */
export function parentDomain(host: string): string {
  const parent = host.slice(host.indexOf('.') + 1);
  return isIP(host) || !parent.includes('.') || COUNTRY_SUFFIX.test(parent) ? host : parent;
}

export function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}
