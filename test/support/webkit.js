// Puppeteer cannot drive WebKit, so this speaks WebDriver to WebKitGTK, on a display of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const START_TIMEOUT_MS = 30_000;

/** A browser for Web Test Runner. */
export function webkitLauncher() {
  let starting;
  let activeSession;
  const send = async (...command) => (await (starting ??= startWebKit())).send(...command);

  return {
    name: 'WebKitGTK',
    type: 'webkitgtk',
    concurrency: 1,
    isActive: (session) => session === activeSession,
    getBrowserUrl: () => send('GET', '/url'),
    async startSession(session, url) {
      activeSession = session;
      await send('POST', '/url', { url });
    },
    startDebugSession: () => Promise.reject(new Error('WebKit runs on a hidden display.')),
    async stopSession() {
      await send('POST', '/url', { url: 'about:blank' });
      activeSession = undefined;
      return {};
    },
    // A failed start has been reported by its session.
    stop: async () => (await starting?.catch(() => undefined))?.close(),
  };
}

/** Opens a window. `send` takes a WebDriver command, with its path relative to the session. */
export async function startWebKit() {
  const programs = [];
  const stopPrograms = () => programs.forEach((program) => program.kill());
  process.once('exit', stopPrograms);

  async function start(name, args, env) {
    const program = spawn(name, args, { env, stdio: ['ignore', 'pipe', 'ignore'] });
    await once(program, 'spawn').catch(() => {
      throw new Error(`No ${name} found: install the packages webkit2gtk-driver and xvfb.`);
    });
    programs.push(program);
    return program;
  }

  const screen = await start('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1024x24']);
  const signal = AbortSignal.timeout(START_TIMEOUT_MS);
  const [display] = await once(screen.stdout, 'data', { signal });
  const port = await freePort();
  await start('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], {
    ...process.env,
    DISPLAY: `:${String(display).trim()}`,
    GDK_BACKEND: 'x11',
  });

  async function request(method, path, parameters) {
    const body = JSON.stringify(parameters);
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${method} ${path}: ${value.message}`);
    return value;
  }

  while (!(await request('GET', '/status').catch(() => false))) await sleep(50, null, { signal });
  // With no browser named, the driver starts its own MiniBrowser.
  const { sessionId } = await request('POST', '/session', { capabilities: {} });
  const send = (method, path, body) => request(method, `/session/${sessionId}${path}`, body);
  return { send, close: () => send('DELETE', '').finally(stopPrograms) };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
