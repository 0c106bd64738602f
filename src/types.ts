import type { Config } from './config/types.js';
import type { getCookie, setCookie } from './cookie/index.js';
import type { Watcher } from './identity/index.js';
import type { Identities, IdentityApi, NamedIdentity } from './identity/types.js';
import type { ConsentApi, NewDecision, Permission, PermissionChange } from './page/types.js';

/** The global `Dperms`, once the script has loaded. */
export interface Runtime extends ConsentApi, IdentityApi {
  push: (...commands: Command[]) => void;
  init: (config: Config) => void;
  /** Whether the runtime is set up and its answers can be relied on. */
  isSynced: () => boolean;
  ready: () => Promise<Runtime>;
  /** Handles the tagged elements in a shadow root, now and whenever it changes. */
  scan: (root?: ParentNode) => void;
  /** Opens the preferences dialog. */
  show: () => void;
  Watcher: typeof Watcher;
  getCookie: typeof getCookie;
  setCookie: typeof setCookie;
  /** For `ConsentClient` alone, and no part of the API. */
  readonly server?: ServerLink;
}

export interface ServerLink {
  url: string;
  /** Merges with the server. Resolves when it has answered, failed or taken too long. */
  exchange: () => Promise<void>;
  /** Stores a click in the frame, unless it is a yes to the wording of another version. */
  answer: (purpose: string, click: FrameClick) => boolean;
}

export interface FrameClick {
  isGranted: boolean;
  /** The text that the visitor saw, its ISO 639-1 code, and the `maxVersion` that it is for. */
  wording: string;
  language: string;
  version: number;
}

type Done<Result = void> = (result: Result) => void;
type Unsubscribe = () => void;

/** A method's name, its arguments, and an optional callback for its result. */
export type Command =
  | ['init', Config, Done?]
  | ['isSynced', Done<boolean>]
  | ['ready', Done<Promise<Runtime>>]
  | ['get', Done<Record<string, Permission>>]
  | ['get', string, Done<number | null | undefined>]
  | ['get', string, false, Done<number | null | undefined>]
  | ['get', string, true, Done<Permission | undefined>]
  | ['set', NewDecision[], Done?]
  | ['set', string, number | boolean, Done?]
  | ['set', string, number | boolean, string, Done?]
  | ['set', string, number | boolean, string, number, Done?]
  | ['reset', ...string[]]
  | ['reset', ...string[], Done]
  | ['on', string, Done<Permission>, boolean?, Done<Unsubscribe>?]
  | ['onChange', Done<PermissionChange>, Done<Unsubscribe>?]
  | ['scan', ParentNode?, Done?]
  | ['show', Done?]
  | ['identities', Done<Identities>]
  | ['identity', Done<NamedIdentity | undefined>]
  | ['identify', ...Parameters<IdentityApi['identify']>, Done?];

declare global {
  /** An array of commands until the script has loaded. */
  var Dperms: Runtime | Command[] | undefined;

  interface WindowEventMap {
    Dperms: Event;
    'Dperms:change': CustomEvent<PermissionChange>;
    'Dperms:identities': CustomEvent<Identities>;
  }
}
