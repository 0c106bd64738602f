import type { Purpose, PurposeRules } from '../consent/purpose.js';
import type { IdentitySettings } from '../identity/types.js';
import type { Texts } from '../texts/english.js';
import type { ConsentType, Position } from './choices.js';

/** One string, or one for each language tag. */
export type Localized = string | Record<string, string>;

export interface PurposeConfig extends PurposeRules {
  title?: Localized;
  description?: Localized;
  /** The Consent Mode types that it controls, in place of those that its name implies. */
  signals?: ConsentType[];
  /** Cookies to remove on withdrawal. `*` stands for any characters. */
  cookies?: string[];
  /** The same for keys in localStorage and sessionStorage. */
  storage?: string[];
}

export interface BannerConfig {
  /** Default: `bottom-left`. */
  position?: Position;
  /** Show a small button that opens the preferences once all is decided. Default: true. */
  reopen?: boolean;
}

export type DeclaredPurpose = PurposeConfig & Purpose;

export interface CookieConfig {
  /** Default: `dperms`. */
  name?: string;
  /** A parent domain, to share decisions between its hosts. Default: this host alone. */
  domain?: string;
  /** How long a decision holds, 1 to 400. Default: 186. */
  days?: number;
}

export interface Config extends IdentitySettings {
  purposes: Record<string, PurposeConfig>;
  cookie?: CookieConfig;
  /** Reload the page when a purpose is withdrawn after one of its scripts has run. */
  reload?: boolean;
  privacyUrl?: string;
  /** A language tag. Default: `<html lang>`, then the browser's. */
  language?: string;
  /** `false` leaves the interface to the site. */
  banner?: boolean | BannerConfig;
  /** Strings for every language, and under a language tag, strings for that language. */
  texts?: Partial<Texts> & Record<string, string | Partial<Texts>>;
  /** Signal consent to Google's and Microsoft's tags. */
  consentMode?: boolean;
  /** The address of a consent server on a sibling host. */
  server?: string;
  /** How many milliseconds set-up waits for the server. Default: 1,500. */
  syncTimeout?: number;
  /** The origins to which links hand decisions over, and from which they are taken. */
  linkedOrigins?: string[];
}
