// The entry of dperms-lite.js, which has neither the watcher nor the server nor links.
import { currentEmbedding } from './config/embedding.js';
import { validateConfig } from './config/validate.js';
import { install } from './install.js';

install(currentEmbedding(), { validate: validateConfig });
