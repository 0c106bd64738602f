import { createServer } from 'node:http';
import { isIPv6 } from 'node:net';
import { handlerFor } from '../handler.js';
import { listen } from '../listen.js';
import { SETTING_NAMES } from '../settings/table.js';
import type { Command } from './command.js';

export const serve: Command = {
  summary: 'Runs the consent server.',
  settings: [...SETTING_NAMES, 'runtime'],
  async run({ settings }) {
    const handler = handlerFor(settings);
    try {
      const stopped = new Promise((resolve) =>
        process.on('SIGTERM', resolve).on('SIGINT', resolve),
      );
      const { host = 'localhost' } = settings;
      const listener = await listen(createServer(handler), settings.host, settings.port, '-port');
      console.log(
        `Dperms is listening on http://${isIPv6(host) ? `[${host}]` : host}:${listener.port}`,
      );
      await stopped;
      await listener.close();
    } finally {
      await handler.close();
    }
  },
};
