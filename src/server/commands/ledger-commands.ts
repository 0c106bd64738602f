import type { Command } from './command.js';

export const LEDGER_COMMANDS: Record<string, Command> = {};
