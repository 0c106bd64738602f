import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher } from '@web/test-runner';
import puppeteer from 'puppeteer-core';
import { launchOptions } from './test/support/launch-options.js';

export default {
  files: ['test/**/*.test.js', '!test/e2e/**', '!test/server/**'],
  nodeResolve: true,
  plugins: [esbuildPlugin({ ts: true })],
  browsers: [chromeLauncher({ puppeteer, launchOptions: await launchOptions() })],
  // Background tabs throttle timers.
  concurrency: 1,
  filterBrowserLogs: ({ args }) => !String(args[0]).startsWith('Lit is in dev mode'),
  testFramework: { config: { timeout: 10_000 } },
};
