// The entry of dperms.js.
import { currentEmbedding } from './config/embedding.js';
import { fullEdition } from './full-edition.js';
import { install } from './install.js';

/** The consent server declares this around the bundle that it serves. */
declare const DPERMS_BUILT_IN: object | undefined;

const builtIn = typeof DPERMS_BUILT_IN === 'object' ? DPERMS_BUILT_IN : undefined;
install({ ...currentEmbedding(), builtIn }, fullEdition);
