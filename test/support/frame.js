// Pages with a ConsentClient, and a visitor's part in its prompt.
import { after } from 'node:test';
import { eventually, html, useBrowser } from './browser.js';
import { startConsentServer } from './consent-server.js';
import { folderWith as folderDuring } from './files.js';

export const TEMPLATE = '<p>Own words</p><button data-yes>Yes</button><button data-no>No</button>';

/** A folder with these files, for the length of the test that is running. */
export const folderWith = (files) => folderDuring({ after }, files);

/** A page whose `client` is made in its head, or with options, at the end of its body. */
export function clientPage(server, { options, head = '', body = '', lang } = {}) {
  const make = `<script>client = new ConsentClient(${options ?? ''})</script>`;
  const tag = `${head}<script src="${server.origin}/client.js"></script>`;
  return options ? html(tag, body + make, lang) : html(tag + make, body, lang);
}

/** As `useBrowser`. A test also gets `serve`, which starts a consent server until it ends. */
export function useConsentServers() {
  const test = useBrowser();
  return (name, run, options) =>
    test(
      name,
      async (tools) => {
        const servers = [];
        async function serve(settings, start = startConsentServer) {
          servers.push(await start(settings));
          return servers.at(-1);
        }
        try {
          await run({ ...tools, serve });
        } finally {
          await Promise.all(servers.map((server) => server.close()));
        }
      },
      options,
    );
}

/** Starts a call, and returns a function that waits for its decisions or its error's message. */
export async function begin(page, method, ...scopes) {
  const index = await page.evaluate(
    (method, scopes) => {
      const outcome = window.client[method](...scopes).then(
        ({ decisions }) => JSON.stringify(decisions),
        ({ message }) => JSON.stringify(message),
      );
      return (window.outcomes ??= []).push(outcome) - 1;
    },
    method,
    scopes,
  );
  return async () => JSON.parse(await page.evaluate((index) => window.outcomes[index], index));
}

export async function call(page, method, ...scopes) {
  return (await begin(page, method, ...scopes))();
}

/** Waits until a frame shows the scope's prompt at its full height, and gives that frame. */
export async function promptFor(page, scope) {
  let found;
  const showsIt = (frame) =>
    frame.evaluate((scope) => {
      const { height } = document.documentElement.getBoundingClientRect();
      const prompt = document.querySelector(`[data-scope="${scope}"]:not([aria-busy])`);
      return !!prompt && height > 0 && innerHeight === Math.ceil(height);
    }, scope);
  await eventually(
    async () => {
      for (const frame of page.mainFrame().childFrames()) if (await showsIt(frame)) found = frame;
      return found ? scope : 'no prompt';
    },
    scope,
    20_000,
  );
  return found;
}

export async function answer(page, scope, choice) {
  await page.bringToFront();
  const frame = await promptFor(page, scope);
  // A browser aims clicks by what it has painted.
  await page.evaluate(
    () => new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r))),
  );
  await frame.click(`[data-${choice}]`);
}

/** Acquires one scope, with this answer to its prompt. */
export async function decide(page, scope, choice) {
  const outcome = await begin(page, 'acquire', scope);
  await answer(page, scope.trim().toLowerCase(), choice);
  return outcome();
}

/** How many of the page's frames can be seen. */
export function visibleFrames(page) {
  return page.$$eval('iframe', (frames) => frames.filter((f) => f.getClientRects().length).length);
}
