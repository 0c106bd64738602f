import { LANGUAGE_TAG, normalizeTag } from '../../consent/language.js';

/** The first of the tags that is one, or else the browser's. */
export function firstLanguage(...tags: unknown[]): string {
  const isTag = (tag: unknown): tag is string => typeof tag === 'string' && LANGUAGE_TAG.test(tag);
  return normalizeTag([...tags, navigator.language].find(isTag) ?? 'en');
}
