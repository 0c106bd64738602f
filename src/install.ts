import type { Embedding } from './config/embedding.js';
import { configSources } from './config/sources.js';
import type { Config, DeclaredPurpose } from './config/types.js';
import { DEFAULT_COOKIE_NAME } from './consent/format.js';
import type { Consent } from './consent/state.js';
import { createGate, type GateOptions } from './gate/gate.js';
import { createConsentApi } from './page/consent-api.js';
import { createGlobal, existingRuntime, type Members } from './page/global.js';
import { pageLanguage } from './page/language.js';
import { openConsent } from './page/open-consent.js';
import { cleanUpAfterWithdrawals } from './signals/clean-up.js';
import { signalChanges, signalDefaults } from './signals/consent-mode.js';
import type { Runtime } from './types.js';
import { createUi } from './ui/ui.js';
import type { Notes } from './ui/view.js';

/** What a build has beyond the core. */
export interface Edition {
  validate: (config: unknown) => asserts config is Config;
  members?: Members;
  extend?: (config: Config, consent: Consent<DeclaredPurpose>, runtime: Runtime) => Extras;
}

export interface Extras {
  /** Nothing acts on the consent state until this has resolved. */
  synced?: Promise<void>;
  methods?: Partial<Runtime>;
  notes?: Notes;
  mayReload?: GateOptions['mayReload'];
  /** Follows the queue. */
  start?: () => void;
}

/** Puts the runtime in the page, unless it is there already. */
export function install(embedding: Embedding, { validate, members, extend }: Edition): Runtime {
  const existing = existingRuntime();
  if (existing) return existing;

  const { init, watchMarkup } = configSources(embedding, validate, setUp);
  const { runtime, expose, open, rescueChoices } = createGlobal(init, members);
  expose();
  watchMarkup();
  return runtime;

  function setUp(config: Config): void {
    const consent = openConsent(config);
    const language = (): string => pageLanguage(config.language);
    const api = createConsentApi(consent, language);
    if (config.consentMode) signalDefaults(consent);
    const { synced, methods, notes, mayReload, start } = extend?.(config, consent, runtime) ?? {};

    if (synced) {
      rescueChoices(api);
      void synced.then(enforce);
    } else enforce();

    function enforce(): void {
      // Subscribers hear of a change in this order, so vendors are told before their tags run.
      const signalStoredAnswer = config.consentMode ? signalChanges(consent) : undefined;
      const { show, coverFrame } = createUi(consent, config, language, embedding.tag?.src, notes);
      const { scan } = createGate(consent, {
        nonce: embedding.nonce,
        reload: config.reload,
        mayReload,
        coverFrame,
      });
      cleanUpAfterWithdrawals(consent, config.cookie?.name ?? DEFAULT_COOKIE_NAME);

      open({ ...api, ...methods, scan, show }, () => {
        signalStoredAnswer?.();
        start?.();
        scan();
      });
    }
  }
}
