import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const FEATURES = ['page', 'gate', 'ui', 'signals', 'identity', 'sync', 'frame', 'adi', 'server'];

const forbidImports = (folders, message) => ({
  'no-restricted-imports': [
    'error',
    { patterns: [{ regex: `^(\\.\\./)+(${folders.join('|')})/`, message }] },
  ],
});

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  {
    // Tests and benchmarks run in Node and send functions into a page.
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { ...globals.node, ...globals.browser, Dperms: 'readonly' } },
  },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, log: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/*/**/*.ts'],
    rules: forbidImports(FEATURES, 'Features do not import each other: wire them in an entry.'),
  },
  {
    // A config is made of every feature's settings.
    files: ['src/config/{full,types}.ts'],
    rules: { 'no-restricted-imports': 'off' },
  },
  {
    // The server has folders of its own with these names.
    files: ['src/server/**/*.ts'],
    rules: forbidImports(['page', 'gate', 'ui', 'signals'], 'The server has no DOM.'),
  },
  {
    files: ['src/consent/**/*.ts'],
    rules: {
      ...forbidImports([...FEATURES, 'cookie', 'config'], 'consent/ must run anywhere.'),
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'location'],
    },
  },
);
