import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**'];

const folder = (...names) => names.map((name) => `**/${name}/**`);
// The alias `@/` is for the app: through it, an import would escape the check of the floors.
const UI = [...folder('app', 'components'), '@/**', 'react', 'react-dom', 'next', 'next/*', 'next-auth', 'next-auth/*'];
const DATABASE = ['pg', 'pg-*', '@prisma/*', ...folder('generated')];

/** What a layer may not use from outside `lib/`. The floors inside it are in .dependency-cruiser.js. */
const layer = (files, group, options = {}) => ({
  files,
  ignores: TESTS,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [{ group, message: 'This layer may not depend on that one: see docs/architecture.md.', ...options }],
      },
    ],
  },
});

export default typescript.config(
  { ignores: ['.next', 'dist', 'types', '.quorum', 'test-results', 'lib/workbench/generated', 'next-env.d.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-invalid-void-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', URL: 'readonly', performance: 'readonly' },
    },
  },
  { files: ['**/*.js', ...TESTS], rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' } },
  { files: ['app/**', 'components/**'], ...reactHooks.configs.flat.recommended },

  {
    // A transaction is ambient, so a promise that nobody awaits would run on outside it.
    files: ['{app,components,lib}/**/*.{ts,tsx}'],
    ignores: [...TESTS, '**/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: { attributes: false } }],
    },
  },

  layer(['lib/engine/**'], [...UI, ...DATABASE, 'node:*']),
  layer(['lib/{files,themes,wording,quality}/**'], [...UI, ...DATABASE]),
  layer(['lib/{workbench,demo}/**'], UI),
  layer(['app/**'], [...folder('cli'), ...DATABASE, '**/workbench/base/db']),
  layer(['components/**'], [...folder('cli', 'workbench'), ...DATABASE], { allowTypeImports: true }),
  {
    files: ['lib/engine/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': ['error', 'process', 'fetch', 'performance', 'Intl'],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[property.name=/^(now|random|localeCompare|toLocaleString)$/]",
          message: 'The engine knows no clock, chance or locale.',
        },
      ],
    },
  },
);
