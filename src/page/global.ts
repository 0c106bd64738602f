import type { Runtime } from '../types.js';
import { createQueue, type Queue } from './queue.js';
import type { ConsentApi } from './types.js';

/** The methods that features bring. */
export type Methods = ConsentApi & Pick<Runtime, 'scan' | 'show'>;

/** What else the global has from the start. `defer` makes a method that waits for set-up. */
export type Members = (defer: Queue['defer']) => Partial<Runtime>;

export interface Global {
  runtime: Runtime;
  /** Takes the place of the array in `window.Dperms`, and takes over its commands. */
  expose: () => void;
  /** Puts the methods to work. `start` follows the queue, so a queued withdrawal comes first. */
  open: (methods: Methods, start: () => void) => void;
  /** Has the choices that are still queued stored if the visitor leaves before `open`. */
  rescueChoices: (api: ConsentApi) => void;
}

/** The methods that wait for the config if they are called before there is one. */
const DEFERRED: (keyof Methods)[] = ['set', 'reset', 'on', 'onChange', 'scan', 'show'];

export function existingRuntime(): Runtime | undefined {
  const found = window.Dperms as Partial<Runtime> | undefined;
  return typeof found?.isSynced === 'function' ? (found as Runtime) : undefined;
}

export function createGlobal(init: Runtime['init'], members?: Members): Global {
  let isSynced = false;
  let becomeReady: (runtime: Runtime) => void;
  const ready = new Promise<Runtime>((resolve) => (becomeReady = resolve));

  const runtime = {
    init,
    isSynced: () => isSynced,
    ready: () => ready,
    // Nothing is declared yet.
    get: (purpose?: string) => (purpose ? undefined : {}),
  } as Runtime;
  const queue = createQueue(runtime);
  runtime.push = queue.push;
  for (const name of DEFERRED) Object.assign(runtime, { [name]: queue.defer(name) });
  Object.assign(runtime, members?.(queue.defer));

  function expose(): void {
    const early = window.Dperms;
    window.Dperms = runtime;
    if (!Array.isArray(early)) return;
    // The site may have kept the array in a variable.
    Object.assign(early, { push: queue.push });
    queue.push(...early);
  }

  function open(methods: Methods, start: () => void): void {
    Object.assign(runtime, methods);
    runtime.onChange((detail) => dispatchEvent(new CustomEvent('Dperms:change', { detail })));
    isSynced = true;
    queue.open();
    start();
    becomeReady(runtime);
    dispatchEvent(new Event('Dperms'));
  }

  function rescueChoices({ set, reset }: ConsentApi): void {
    addEventListener('pagehide', () => queue.runEarly({ set, reset }));
  }

  return { runtime, expose, open, rescueChoices };
}
