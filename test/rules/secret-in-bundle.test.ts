import {expect} from 'vitest'

import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM, randomText, TOKEN} from '../support/secrets'

const declared = (name, sensitive = true) => ({'envctl.yaml': manifest(`${name}, sensitive: ${sensitive}`)})

ruleTable('secret-in-bundle', [
  ['a token', {'.env': `VITE_GITHUB=${TOKEN}\n`}, ['error .env:1 VITE_GITHUB']],
  [
    'a name, once',
    {'.env.example': 'GATSBY_A_SECRET=\n', Dockerfile: 'FROM x\nARG GATSBY_A_SECRET\n'},
    ['warning .env.example:1 GATSBY_A_SECRET'],
  ],
  [
    'a secret passed on',
    {...declared('SEED'), Dockerfile: 'FROM x\nARG SEED\nENV VITE_X=$SEED\n'},
    ['error Dockerfile:3 VITE_X'],
  ],
  [
    'a build argument',
    {'compose.yaml': compose('build: {args: ["VITE_X=${DB_PASSWORD}"]}')},
    [expect.stringMatching(/^warning compose.yaml:\d+ VITE_X$/)],
  ],
  [
    'a declared secret',
    declared('NEXT_PUBLIC_SEED'),
    [expect.stringMatching(/^error envctl.yaml:\d+ NEXT_PUBLIC_SEED$/)],
  ],
  ['one declared public', declared('VITE_A_SECRET', false), []],
  [
    'publishable keys',
    {
      ...declared('VITE_SUPABASE_ANON_KEY'),
      '.env': `VITE_STRIPE_KEY=pk_live_${RANDOM}\nVITE_G=AIza${randomText(35)}\nVITE_API_KEY=${RANDOM}\nVITE_SHOW_PASSWORD=1\n`,
    },
    [],
  ],
])
