// The three methods: the order in which calls take effect, and the names that they answer under.
import { toId } from '../../consent/purpose.js';
import { warn } from '../../lib/report.js';
import { someScopes } from '../scopes.js';
import { createKeepers } from './keepers.js';
import type { Settings } from './options.js';

export interface Result {
  /** `null` is undecided. */
  decisions: Record<string, boolean | null>;
}

export type Client = Record<'acquire' | 'query' | 'revoke', (names: string[]) => Promise<Result>>;

/** The end of the line for each place in the page, so that two clients' prompts never overlap. */
const lines = new WeakMap<Node, Promise<unknown>>();

export function createClient(settings: Settings): Client {
  const keepers = createKeepers(settings);
  const place = settings.host ?? document;
  let revocations: Promise<unknown> = Promise.resolve();

  // Loads the frame ahead of the first call, which is the one to report a failure.
  keepers.catalogue().catch(() => undefined);

  /** The decisions under the caller's spelling, and for no names under the config's. */
  async function read(names?: string[]): Promise<Result> {
    const answers = await keepers.read(names?.map(toId));
    const { purposes } = await keepers.catalogue();
    const spell = (id: string): string => purposes.find((name) => toId(name) === id) ?? id;
    const entries = (names ?? [...answers.keys()].map(spell)).map(
      (name) => [name, answers.get(toId(name)) ?? null] as const,
    );
    return { decisions: Object.fromEntries(entries) };
  }

  async function query(names: string[]): Promise<Result> {
    someScopes(names, 'scopes');
    await revocations;
    return read(names.length ? names : undefined);
  }

  async function revoke(given: string[]): Promise<Result> {
    someScopes(given, 'scopes');
    const names = given.length ? given : Object.keys((await read()).decisions);
    await keepers.revoke([...new Set(names.map(toId))]);
    return read(names);
  }

  async function acquire(names: string[], turn?: Promise<unknown>): Promise<Result> {
    let { decisions } = await query(names);
    if (!names.length) {
      const { templated } = await keepers.catalogue();
      const known = Object.keys(decisions);
      names = [...known, ...templated.filter((id) => !known.map(toId).includes(id))];
      if (!names.length) warn('acquire() knows of no scope. Name one, or give it a template.');
      ({ decisions } = await read(names));
    }
    if (!Object.values(decisions).includes(null)) return { decisions };

    if (turn) {
      await turn;
      ({ decisions } = await query(names));
    }
    for (const name of names) {
      if (decisions[name] !== null) continue;
      await keepers.ask(toId(name));
      ({ decisions } = await query(names));
    }
    return { decisions };
  }

  return {
    query,
    revoke(names) {
      const result = revoke(names);
      revocations = Promise.allSettled([revocations, result]);
      return result.then();
    },
    acquire(names) {
      const turn = lines.get(place);
      const result = acquire(names, turn);
      lines.set(place, Promise.allSettled([turn, result]));
      // A promise of its own, so that the browser still reports a rejection that nobody handles.
      return result.then();
    },
  };
}
