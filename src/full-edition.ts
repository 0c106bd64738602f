// Wires what dperms.js has beyond dperms-lite.js: the watcher, the server and links.
import { validateFullConfig } from './config/full.js';
import type { Config } from './config/types.js';
import type { Consent } from './consent/state.js';
import { getCookie, setCookie } from './cookie/index.js';
import { Watcher } from './identity/index.js';
import { watchIdentities } from './identity/page-identities.js';
import type { Edition, Extras } from './install.js';
import type { TokenSource } from './sync/accounts.js';
import { guardReloads } from './sync/guard-reloads.js';
import { shareThroughLinks } from './sync/links.js';
import { connect } from './sync/server.js';
import type { ServerLink } from './types.js';
import { serverNotes } from './ui/server-notes.js';

export const fullEdition: Edition = {
  validate: validateFullConfig,
  members: (defer) => ({
    Watcher,
    getCookie,
    setCookie,
    identities: () => ({}),
    identity: () => undefined,
    identify: defer('identify'),
  }),
  extend(config, consent, runtime) {
    if (config.linkedOrigins) shareThroughLinks(consent, config.linkedOrigins);
    const identities = watchIdentities(consent, config);
    const { link, ...ofServer } = config.server
      ? useServer(config.server, config, consent, identities)
      : {};
    // Not among the keys, which are the commands.
    Object.defineProperty(runtime, 'server', { value: link });
    return { ...ofServer, methods: identities.methods, start: identities.start };
  },
};

function useServer(
  address: string,
  { syncTimeout = 1500 }: Config,
  consent: Consent,
  tokens: TokenSource,
): Extras & { link?: ServerLink } {
  const url = new URL(address, document.baseURI).href.replace(/\/?$/, '/');
  const server = connect(consent, { url, timeout: syncTimeout, tokens, onStatus: () => redraw() });
  const { notes, redraw } = serverNotes(server);

  const answer: ServerLink['answer'] = (name, { isGranted, wording, language, version }) => {
    const purpose = consent.find(name);
    if (!purpose || (isGranted && version !== purpose.maxVersion)) return false;
    const choice = { purpose, value: Number(isGranted), language, explicit: true };
    consent.record([choice], { method: 'frame', wording });
    consent.sync();
    return true;
  };
  return {
    notes,
    mayReload: guardReloads(consent),
    synced: server.exchange(),
    link: { url, exchange: server.exchange, answer },
  };
}
