// The consent server beside a bare node:http server that sends the same bytes. SCALE=0.1 shrinks it.
import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { startServe } from '../test/support/cli.js';
import { fromPage } from '../test/support/consent-server.js';
import { newPath } from '../test/support/ledger.js';

const SCALE = Number(process.env.SCALE ?? 1);
const ROUNDS = 21;
const PER_ROUND = 10_000 * SCALE;
const FOR_MEMORY = 200_000 * SCALE;
const CONNECTIONS = 32;
const NAMES = ['functional', 'analytics', 'marketing', 'social'];

async function sendOnce(port, { method, path, headers, body }) {
  const sent = request({ host: '127.0.0.1', port, method, path, headers }).end(body);
  const [response] = await once(sent, 'response');
  assert.equal(response.statusCode, 200);
  return { headers: response.headers, body: await buffer(response) };
}

/** Requests a second. On raw sockets, since an HTTP client would be slower than either server. */
async function load(port, { method, path, headers, body = '' }, bodyLength, count) {
  const lines = Object.entries({ Host: 'localhost', 'Content-Length': body.length, ...headers });
  const head = lines.map(([name, value]) => `${name}: ${value}\r\n`).join('');
  const bytes = Buffer.from(`${method} ${path} HTTP/1.1\r\n${head}\r\n${body}`);
  let left = count;

  async function keepAsking() {
    const socket = connect(port, '127.0.0.1');
    let missing = 0;
    socket.on('data', (chunk) => {
      if (!missing) {
        assert.equal(chunk.toString('latin1', 9, 12), '200');
        missing = chunk.indexOf('\r\n\r\n') + 4 + bodyLength;
      }
      missing -= chunk.length;
      if (!missing) askNext();
    });
    const askNext = () => (left-- > 0 ? socket.write(bytes) : socket.end());
    askNext();
    await once(socket, 'close');
  }

  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  assert.equal(left, -CONNECTIONS, 'a connection was dropped');
  return (count * 1000) / (performance.now() - start);
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const megabytes = (pid) => Number(execFileSync('ps', ['-o', 'rss=', '-p', pid])) / 1024;

async function compare(server, name, question) {
  const answer = await sendOnce(server.port, question);
  const bare = fork(new URL('bare-server.js', import.meta.url));
  const headers = {
    ...answer.headers,
    date: undefined,
    connection: undefined,
    'keep-alive': undefined,
  };
  bare.send({ headers, body: answer.body.toString('base64') });
  const [barePort] = await once(bare, 'message');
  const run = (port, count) => load(port, question, answer.body.length, count);
  try {
    const [ours, theirs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await run(server.port, PER_ROUND));
      theirs.push(await run(barePort, PER_ROUND));
    }
    const before = megabytes(server.child.pid);
    await run(server.port, FOR_MEMORY);
    const after = megabytes(server.child.pid);

    // Round by round, as the machine's speed drifts.
    const ratio = median(ours.map((rate, round) => rate / theirs[round]));
    console.log(
      `${name}: ${median(ours).toFixed(0)} a second, beside ${median(theirs).toFixed(0)}: ` +
        `${ratio.toFixed(2)} (target 0.6: ${ratio >= 0.6 ? 'met' : 'MISSED'}). No errors. ` +
        `Memory over ${FOR_MEMORY} more: ${before.toFixed(0)} to ${after.toFixed(0)} MB.`,
    );
  } finally {
    bare.kill();
  }
}

const config = newPath('yaml');
writeFileSync(config, `purposes: {${NAMES.map((name) => `${name}: {}`).join(', ')}}`);
const server = await startServe(['-config', config]);
try {
  const headers = { 'Accept-Encoding': 'gzip, deflate, br, zstd' };
  await compare(server, '/dperms.js', { method: 'GET', path: '/dperms.js', headers });

  const sync = (decisions, unsent, cookies) => ({
    method: 'POST',
    path: '/sync',
    headers: { ...fromPage(), ...cookies },
    body: JSON.stringify({ now: Date.now(), decisions, unsent }),
  });
  const grants = ['1', ...NAMES.map((name) => `${name}.1.1.en.${Date.now().toString(36)}`)].join(
    '~',
  );
  const choice = sync(grants, grants);
  const [cookie] = (await sendOnce(server.port, choice)).headers['set-cookie'][0].split(';');
  await compare(server, '/sync, a returning visit', sync(grants, '1', { Cookie: cookie }));
  await compare(server, '/sync, a choice', choice);
} finally {
  await server.stop();
}
