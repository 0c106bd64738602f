import { asFolder } from './options.js';

/** The part of the global `Dperms` that the client uses. */
export interface PageRuntime {
  ready: () => Promise<unknown>;
  get: (purpose: string) => number | null | undefined;
  reset: (...purposes: string[]) => void;
  server: {
    url: string;
    /** Merges with the server's cookie. It neither rejects nor hangs. */
    exchange: () => Promise<void>;
    /** Stores a click in the frame, and makes its receipt. */
    answer: (purpose: string, isGranted: boolean, wording: string) => void;
  };
}

/** The page's runtime, once it is ready, if there is one that uses this server. */
export async function runtimeOf(server: URL): Promise<PageRuntime | undefined> {
  const runtime = (window as { Dperms?: Partial<PageRuntime> }).Dperms;
  if (!runtime?.server || asFolder(runtime.server.url).href !== server.href) return undefined;
  await runtime.ready?.();
  return runtime as PageRuntime;
}
