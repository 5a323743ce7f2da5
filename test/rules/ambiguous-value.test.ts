import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM} from '../support/secrets'

const flagged = (line) => [`${JSON.stringify(line)} is flagged`, {'.env': line}, ['warning .env:1 A'], {only: true}]
const fine = (line) => [`${JSON.stringify(line)} is fine`, {'.env': `B=1\n${line}\n`}, [], {only: true}]
const raw = compose('env_file: [{path: a.env, format: raw}]')

ruleTable('ambiguous-value', [
  ...[
    'A=abc#def\n',
    'A=md5$abc$def\n',
    'A="pa$word"\n',
    'A= # note\n',
    'A=a$$b\n',
    'A="a\\tb"\n',
    'A=`a`\n',
    'A=“a”\n',
    'A : 1\n',
    'A',
  ].map(flagged),
  ...[
    'A=x   # note',
    'A="a b c"',
    'export A=1',
    "A='pa$word #1'",
    'A=${OTHER}',
    'A=$B/x',
    'A=$HOME/x',
    'A="a\\nb"',
    'A = 1',
    'A',
    'A="a\r\nb"\r',
  ].map(fine),
  [
    'quotes and comments under docker',
    {'compose.yaml': raw, 'a.env': 'A="x"\nB=pa$word#1\nC=1 # note\n'},
    ['warning a.env:1 A', 'warning a.env:3 C'],
  ],
  [
    'a shell, when configured',
    {'envctl.yaml': 'files: [{path: .env, readers: [compose, shell]}]', '.env': 'A=a b\nB="a b"\n'},
    ['warning .env:1 A'],
  ],
  [
    'a wrapped value is not named',
    {'.env.example': 'A=\n', '.env': `A=x\n${RANDOM}==\n`},
    ['warning .env:2'],
    {only: true},
  ],
  [
    'a hash in a compose file is not named',
    {'.env.example': '', 'compose.yaml': compose(`labels: ['users=me:$apr1$${RANDOM}']`)},
    ['warning compose.yaml:4'],
    {only: true},
  ],
])

const dockerRun = {'README.md': 'docker run --rm \\\n  --env-file .env app\n'}
const appending = {'setup.sh': 'cp .env.example .env\necho "B=2" >> ./.env\n'}

ruleTable('ambiguous-value', [
  [
    'a comment under docker run',
    {...dockerRun, '.env.example': 'A=1 # days\nB=2 # days\n'},
    ['warning .env.example:1 A'],
    {scan: true},
  ],
  ['plain values under docker run', {...dockerRun, '.env.example': '# days\nA=1\n'}, [], {scan: true}],
  [
    'an unended example that a script appends to',
    {...appending, '.env.example': 'A=1'},
    ['warning .env.example:1 A'],
    {scan: true},
  ],
  ['an ended one', {...appending, '.env.example': 'A=1\n'}, [], {scan: true}],
])

ruleTable('ambiguous-value', [
  [
    'a mistyped default in a script',
    {'a.sh': 'A=${A=:-x}\necho ${B:false}\necho ${C:/tmp/x}\nskip=1; echo ${D:skip} ${E:0:7} ${F:-x} ${G: -1}\n'},
    ['warning a.sh:1 A', 'warning a.sh:2 B', 'warning a.sh:3 C'],
    {scan: true},
  ],
])

const giving = (action, value) => ({
  '.github/workflows/a.yml': `env:\n  REF: main\njobs:\n  a:\n    steps:\n      - uses: ${action}@v4\n        with:\n          ref: ${value}\n`,
})

ruleTable(
  'ambiguous-value',
  [
    [
      "a shell's reference in an action's input",
      giving('actions/checkout', '$REF'),
      ['warning .github/workflows/a.yml:8 REF'],
    ],
    ['an expression there', giving('actions/checkout', '${{ env.REF }}'), []],
    ['an action that may run a shell', giving('acme/ssh', '$REF'), []],
  ].map((row) => [...row, {scan: true}]),
)
