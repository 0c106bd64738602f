// Reads the ledger as an operator would, with `dperms receipts` and `dperms events`.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const CLI = fileURLToPath(new URL('../dist/server/cli.js', import.meta.url));

export function createLedgerView(database) {
  let latest = { receipts: [], events: [] };

  async function newestFirst(command) {
    const args = [CLI, command, '-database', database];
    const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: Infinity });
    return (stdout.match(/.+/g) ?? []).map((line) => JSON.parse(line)).reverse();
  }

  async function readAll() {
    return { receipts: await newestFirst('receipts'), events: await newestFirst('events') };
  }

  return {
    read: () => (latest ??= readAll()),
    outdate: () => (latest = undefined),
  };
}
