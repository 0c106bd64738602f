import type { DeclaredPurpose } from '../config/types.js';
import type { Choice, Consent } from '../consent/state.js';
import type { Words } from './words.js';

/** More paragraphs for the banner or the dialog. */
export type Notes = (words: Words, place: 'banner' | 'dialog') => HTMLElement[];

/** What each piece of the interface is built from. */
export interface View {
  consent: Consent<DeclaredPurpose>;
  words: Words;
  privacyUrl?: string;
  notes: Notes;
  /** Stores choices as made by this click, in the language of `words`. */
  choose: (click: Event, choices: Omit<Choice, 'language'>[]) => void;
}
