import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith } from './files.js';
import { rawRequest } from './raw-request.js';

/** A value for a test's `skip`. Where services are required, their absence fails the test. */
export function unlessInstalled(...programs) {
  const missing = programs.filter((program) => spawnSync(program, ['-help']).error);
  return missing.length > 0 && process.env.DPERMS_REQUIRE_SERVICES !== '1'
    ? `not on PATH: ${missing.join(', ')}`
    : false;
}

/** Writes cert.pem and key.pem for these names, such as `DNS:example.test`, into a new folder. */
export function selfSigned(t, names) {
  const folder = folderWith(t);
  const [certPath, keyPath] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const files = ['-addext', `subjectAltName=${names}`, '-out', certPath, '-keyout', keyPath];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'pipe' });
  const [cert, key] = [certPath, keyPath].map((path) => readFileSync(path, 'utf8'));
  return { certPath, keyPath, cert, key };
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** An ACME authority on the loopback interface, with a DNS server that resolves every name to it. */
export async function startPebble(t, { lifetimeSeconds = 90 * 86_400 } = {}) {
  const [api, management, dns, dnsManagement, httpPort] = await freePorts(5);
  const local = (port) => `127.0.0.1:${port}`;
  const { certPath, keyPath, cert } = selfSigned(t, 'IP:127.0.0.1');
  const config = join(folderWith(t), 'pebble.json');
  const pebble = {
    listenAddress: local(api),
    managementListenAddress: local(management),
    certificate: certPath,
    privateKey: keyPath,
    httpPort,
    certificateValidityPeriod: lifetimeSeconds,
  };
  writeFileSync(config, JSON.stringify({ pebble }));

  const unused = ['-defaultIPv6=', '-http01=', '-https01=', '-tlsalpn01='];
  const env = { PATH: process.env.PATH, PEBBLE_VA_NOSLEEP: '1', PEBBLE_AUTHZREUSE: '0' };
  const children = [
    ['pebble-challtestsrv', '-dns01', local(dns), '-management', local(dnsManagement), ...unused],
    ['pebble', '-config', config, '-dnsserver', local(dns)],
  ].map(([program, ...args]) => spawn(program, args, { env, stdio: 'ignore' }));
  const stop = () => children.forEach((child) => child.kill('SIGKILL'));
  t.after(stop);
  await Promise.all(children.map((child) => once(child, 'spawn')));

  async function onceUp(url, options) {
    for (;;) {
      const response = await rawRequest(url, { ca: cert, ...options }).catch(() => undefined);
      if (response) return response.body.toString();
      assert.ok(children.every(({ exitCode, killed }) => exitCode === null && !killed));
      await sleep(50);
    }
  }
  const changeDns = (action, host) =>
    onceUp(`http://${local(dnsManagement)}/${action}`, {
      method: 'POST',
      body: JSON.stringify({ host }),
    });

  const directory = `https://${local(api)}/dir`;
  await onceUp(directory);
  await changeDns('clear-servfail', 'any.test');
  return {
    port: api,
    httpPort,
    root: await onceUp(`https://${local(management)}/roots/0`),
    args: ['-acme-directory', directory, '-http-port', String(httpPort), '-https-port', '0'],
    env: { NODE_EXTRA_CA_CERTS: certPath },
    breakDns: (host) => changeDns('set-servfail', host),
    mendDns: (host) => changeDns('clear-servfail', host),
    stop,
  };
}
