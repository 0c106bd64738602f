// The bundler's entry. Importing it touches no DOM, so a server may import it too.
import type { Config } from './config/types.js';
import { fullEdition } from './full-edition.js';
import { install } from './install.js';
import { pageNonce } from './lib/nonce.js';
import type { Runtime } from './types.js';

export type { ConsentType, Position } from './config/choices.js';
export type * from './config/types.js';
export type { Identities, IdentityConfig, NamedIdentity } from './identity/types.js';
export type * from './page/types.js';
export type { Texts } from './texts/english.js';
export type * from './types.js';

export interface InitOptions {
  /** The page's CSP nonce, which held scripts must then bear. Default: the first in the page. */
  nonce?: string;
}

/** Does what the script tag does, and returns the global `Dperms`. Call it in the browser. */
export function init(config?: Config, { nonce = pageNonce() }: InitOptions = {}): Runtime {
  window.Dperms ??= [];
  if (config) window.Dperms.push(['init', config]);
  return install({ nonce }, fullEdition);
}

export default init;
