import js from '@eslint/js'
import {defineConfig} from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

export default defineConfig(
  {ignores: ['dist', 'fixtures', 'src/contract/compiled-schema.js']},
  js.configs.recommended,
  ts.configs.strict,
  {languageOptions: {globals: globals.node}},
  {files: ['bin/*.js'], rules: {'@typescript-eslint/no-require-imports': 'off'}},
  {
    files: ['src/**'],
    rules: {'@typescript-eslint/explicit-function-return-type': ['error', {allowExpressions: true}]},
  },
  {
    // Only workspace/ touches files or git, and only commands/ touches the process.
    files: ['src/**'],
    ignores: ['src/workspace/**', 'src/commands/**'],
    rules: {
      'no-restricted-imports': ['error', 'node:fs', 'node:child_process'],
      'no-restricted-globals': ['error', 'process', 'console'],
    },
  },
)
