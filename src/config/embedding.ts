import { pageNonce } from '../lib/nonce.js';

/** How the runtime came to be in the page. */
export interface Embedding {
  /** Its script element. A bundled runtime has none. */
  tag?: HTMLScriptElement;
  nonce?: string;
  /** The config that the consent server put in the script. */
  builtIn?: object;
}

/** Call it while the script is first running. */
export function currentEmbedding(): Embedding {
  // Injected markup can shadow `currentScript`, and it is null for a tag with type="module".
  const tag = document.currentScript;
  return tag instanceof HTMLScriptElement ? { tag, nonce: tag.nonce } : { nonce: pageNonce() };
}
