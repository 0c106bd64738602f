// The entry of dperms-lite.js, which has neither the watcher nor the server nor links.
import { currentEmbedding } from './config/embedding.js';
import { CORE_CHECKS, validateConfig } from './config/validate.js';
import { install } from './install.js';
import type { Check } from './lib/check.js';
import { fail } from './lib/report.js';

const absent: Check = (_value, field) => fail(`${field} needs dperms.js, not dperms-lite.js.`);
const checks = { ...CORE_CHECKS, identities: absent, server: absent, linkedOrigins: absent };

install(currentEmbedding(), { validate: (config) => validateConfig(config, checks) });
