import type { Command } from './command.js';
import { erase } from './erase.js';
import { events } from './events.js';
import { receipts } from './receipts.js';
import { stats } from './stats.js';

export const LEDGER_COMMANDS: Record<string, Command> = { receipts, stats, events, erase };
