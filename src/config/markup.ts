import { anObject } from '../lib/check.js';
import { bearsNonce } from '../lib/nonce.js';
import { parseJson } from '../lib/parse-json.js';
import { isParsed } from '../lib/parsing.js';
import { fail } from '../lib/report.js';

/** Settings as the site wrote them, before validation. */
export type Settings = Record<string, unknown>;

export function readAttributes(tag: HTMLScriptElement | undefined): Settings {
  const { purposes, privacyUrl } = tag?.dataset ?? {};
  return {
    ...(privacyUrl !== undefined && { privacyUrl }),
    ...(purposes !== undefined && { purposes: parsePurposes(purposes) }),
  };
}

/** Reads a list such as `analytics, social:2`. */
function parsePurposes(list: string): Settings {
  const entries = list.replace(/\s*:\s*/g, ':').match(/[^\s,]+/g) ?? [];
  return Object.fromEntries(
    entries.map((entry) => {
      const [name = '', version = '1'] = entry.split(/:(.*)/);
      // What is not a number stays as typed, for the error to quote.
      return [name, { maxVersion: Number(version) || version }];
    }),
  );
}

export function findConfigBlock(nonce: string | undefined): HTMLScriptElement | undefined {
  const blocks = document.querySelectorAll<HTMLScriptElement>('script#dperms-config');
  // Half of an object is never valid JSON, so a block that parses is whole.
  const isWhole = (block: HTMLScriptElement): boolean =>
    isParsed(block) || !(parseJson(block.text) instanceof Error);
  return [...blocks].find((block) => isWhole(block) && bearsNonce(block, nonce));
}

export function readConfigBlock(block: HTMLScriptElement): Settings {
  const settings = parseJson(block.text);
  if (settings instanceof Error) fail(`#dperms-config must hold JSON. ${settings.message}`);
  anObject(settings, '#dperms-config');
  return settings as Settings;
}
