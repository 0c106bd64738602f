#!/usr/bin/env node
// The `dperms` command.
import { readFileSync } from 'node:fs';
import { runCommand, type Command } from './commands/command.js';
import { formatRows } from './commands/format-rows.js';
import { LEDGER_COMMANDS } from './commands/ledger-commands.js';
import { serve } from './commands/serve.js';
import { DIST } from './dist.js';
import { log, messageOf } from './log.js';
import { refuseUnknown } from './settings/refuse-unknown.js';

const COMMANDS = new Map<string, Command>(Object.entries({ serve, ...LEDGER_COMMANDS }));

const USAGE = [
  'Usage: dperms <command> [flags]',
  formatRows([...COMMANDS].map(([name, { summary }]) => [name, summary])),
  '"dperms <command> --help" lists its flags. "dperms --version" prints the version.',
].join('\n\n');

function version(): string {
  const manifest = readFileSync(new URL('../package.json', DIST), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function main(words: string[]): Promise<void> {
  const [name = '', ...rest] = words;
  const command = COMMANDS.get(name);
  if (words.some((word) => /^--?version$/.test(word))) {
    console.log(version());
  } else if (command) {
    await runCommand(name, command, rest);
  } else if (/^(--?h|-{0,2}help)$/.test(name)) {
    console.log(USAGE);
  } else if (/^\w+$/.test(name)) {
    refuseUnknown(name, `the command ${name}`, [...COMMANDS.keys()]);
  } else {
    console.error(USAGE);
    process.exitCode = 1;
  }
}

main(process.argv.slice(2)).catch((error: unknown) => {
  log(messageOf(error));
  process.exitCode = 1;
});
