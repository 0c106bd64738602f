import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith } from './files.js';

export const CLI = fileURLToPath(new URL('../../dist/server/cli.js', import.meta.url));

const LOCAL = { DPERMS_HOST: '127.0.0.1', PORT: '0' };

/** The built command. It inherits no variables but PATH, so none of the machine's is a setting. */
export function spawnCli(args, { env, cwd, cli = CLI } = {}) {
  const child = spawn(process.execPath, [cli, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));

  /** Resolves to the match once the stream has printed it, and rejects if the process ends first. */
  function printed(name, pattern) {
    return new Promise((resolve, reject) => {
      const look = () => pattern.test(output[name]) && resolve(pattern.exec(output[name]));
      child[name].on('data', look);
      look();
      ended.then(() => reject(new Error(`dperms ended before ${pattern}:\n${output.stderr}`)));
    });
  }

  function stop(signal = 'SIGTERM') {
    child.kill(signal);
    return ended;
  }

  return { child, output, ended, printed, stop };
}

/** Resolves to `{status, stdout, stderr}`. */
export function runCli(args, options) {
  return spawnCli(args, options).ended;
}

/** `dperms serve` on the loopback interface, and on a free port unless `-port` is among `args`. */
export async function startServe(args = [], options = {}) {
  const env = { ...LOCAL, ...options.env };
  const running = spawnCli(['serve', ...args], { ...options, env });
  const [, address, port] = await running.printed('stdout', /listening on (\S+:(\d+))\s/);
  return { ...running, address, port: Number(port) };
}

/** The same, for the length of a test. */
export async function serveDuring(t, args, options) {
  const server = await startServe(args, options);
  t.after(() => server.stop('SIGKILL'));
  return server;
}

/** What `dperms serve` says as it refuses to start. */
export async function refusalOf(args, options = {}) {
  const running = spawnCli(['serve', ...args], { ...options, env: { ...LOCAL, ...options.env } });
  running.child.stdout.once('data', () => running.stop());
  const { status, stdout, stderr } = await running.ended;
  assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
  assert.doesNotMatch(stderr, /^\s+at /m);
  return stderr;
}

/** A copy of the package as npx unpacks it, with no peers within reach. Gives its command. */
export function installAlone(t) {
  const folder = folderWith(t);
  for (const name of ['dist', 'package.json']) {
    const filter = (path) => !path.endsWith('esm');
    cpSync(new URL(`../../${name}`, import.meta.url), join(folder, name), {
      recursive: true,
      filter,
    });
  }
  return join(folder, 'dist/server/cli.js');
}
