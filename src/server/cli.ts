#!/usr/bin/env node
// The `dperms` command.
import { runCommand, type Command } from './commands/command.js';
import { erase } from './commands/erase.js';
import { events } from './commands/events.js';
import { helpTable } from './commands/help-table.js';
import { receipts } from './commands/receipts.js';
import { serve } from './commands/serve.js';
import { stats } from './commands/stats.js';
import { readDist } from './dist.js';
import { log, messageOf } from './log.js';
import { refuseUnknown } from './settings/refuse-unknown.js';

const COMMANDS = new Map<string, Command>(
  Object.entries({ serve, receipts, stats, events, erase }),
);

const USAGE = [
  'Usage: dperms <command> [flags]',
  helpTable([...COMMANDS].map(([name, { summary }]) => [name, summary])),
  '"dperms <command> --help" lists its flags. "dperms --version" prints the version.',
].join('\n\n');

function version(): string {
  return (JSON.parse(readDist('../package.json')) as { version: string }).version;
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
