import { anObject } from '../lib/check.js';
import { whileParsing } from '../lib/parsing.js';
import { attempt, warn } from '../lib/report.js';
import type { Embedding } from './embedding.js';
import { findConfigBlock, readAttributes, readConfigBlock } from './markup.js';
import type { Config } from './types.js';

export interface ConfigSources {
  /** Sets up with these settings, laid over those of the markup. Throws if they are bad. */
  init: (settings: unknown) => void;
  /** Sets up from the markup alone as soon as it has a config, unless `init` is called first. */
  watchMarkup: () => void;
}

/** Calls `setUp` once at most, with a valid config. */
export function configSources(
  { tag, nonce, builtIn = {} }: Embedding,
  validate: (config: unknown) => asserts config is Config,
  setUp: (config: Config) => void,
): ConfigSources {
  const findBlock = (): HTMLScriptElement | undefined => findConfigBlock(nonce);
  const isInMarkup = (): boolean =>
    'purposes' in builtIn || tag?.dataset.purposes !== undefined || !!findBlock();
  const warnOfLateConfig = (): void =>
    warn('ignored a config that came after set-up. Give all of it before the Dperms tag.');
  let wasTried = false;
  let isSetUp = false;

  function init(settings: unknown): void {
    if (isSetUp) {
      warnOfLateConfig();
      return;
    }
    wasTried = true;
    anObject(settings, 'config');
    const block = findBlock();
    const config = {
      ...builtIn,
      ...readAttributes(tag),
      ...(block && readConfigBlock(block)),
      ...(settings as object),
    };
    validate(config);
    isSetUp = true;
    document.addEventListener('DOMContentLoaded', () => {
      if (!block && findBlock()) warnOfLateConfig();
    });
    setUp(config);
  }

  function watchMarkup(): void {
    whileParsing(
      () => wasTried || isInMarkup(),
      () => {
        if (!wasTried && isInMarkup()) attempt(() => init({}));
      },
    );
  }

  return { init, watchMarkup };
}
