import {ruleTable} from '../support/rule-table'

ruleTable('unignored-env-file', [
  [
    'untracked and not ignored',
    {'.env': '', 'a [1]/é.env': '', '.env.example': ''},
    ['warning .env:1', 'warning a [1]/é.env:1'],
    {tracked: []},
  ],
  ['ignored or tracked', {'.env': '', 'db.env': '', '.gitignore': '.env'}, [], {tracked: ['db.env']}],
  [
    'a nearer .gitignore lets it in again',
    {'.gitignore': '.env\n', 'a/.gitignore': '!.env\n', 'a/.env': ''},
    ['warning a/.env:1'],
    {tracked: []},
  ],
  ['outside git', {'.env': ''}, []],
])
