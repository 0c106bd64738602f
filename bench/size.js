import { gzipSize } from './gzip-size.js';

/** Just above what each file has reached, so that growth is a decision. The targets are in docs/. */
const BUDGETS = { 'dperms.js': 20_200, 'dperms-lite.js': 13_750, 'adi.js': 4500 };

for (const [file, budget] of Object.entries(BUDGETS)) {
  const size = gzipSize(`/dist/${file}`);
  console.log(`dist/${file}: ${size} bytes gzip, of a budget of ${budget}`);
  if (size > budget) process.exitCode = 1;
}
