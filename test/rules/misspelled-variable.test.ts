import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'

const row = (behaviour, set, read, expected, more = {}) => [
  behaviour,
  {
    '.env.example': set.map((name) => `${name}=1\n`).join(''),
    'a.js': read.map((name) => `use(process.env.${name})\n`).join(''),
    ...more,
  },
  expected,
  {scan: true, only: expected.length > 0},
]

ruleTable('misspelled-variable', [
  ['it needs a scan', {'.env.example': 'SMTP_HOTS=1\n', 'a.js': 'process.env.SMTP_HOST'}, []],
  row('a slip in what is set is one finding', ['SMTP_HOTS'], ['SMTP_HOST'], ['warning .env.example:1 SMTP_HOTS']),
  row('a slip in one of several reads', ['SMTP_HOST'], ['SMTP_HOST', 'SMTP_HOTS'], ['warning a.js:2 SMTP_HOTS']),
  row('words that are parted otherwise', ['FORTYTWO_ID'], ['FORTY_TWO_ID'], ['warning .env.example:1 FORTYTWO_ID']),
  row(
    'another word, where nothing else is close',
    ['MAIL_API_TOKEN'],
    ['MAIL_API_KEY'],
    ['warning .env.example:1 MAIL_API_TOKEN'],
  ),
  row('one setting of two providers', ['LINE_CLIENT_ID'], ['GITHUB_CLIENT_ID'], []),
  row('but not where several are', ['MAIL_API_TOKEN'], ['MAIL_API_KEY', 'MAIL_API_URL'], []),
  row('words in another order', ['DB_WIKI_INIT'], ['WIKI_DB_INIT'], ['warning .env.example:1 DB_WIKI_INIT']),
  row('numbered names', ['NODE1_HOST'], ['NODE2_HOST'], []),
  row('two real words', ['GITHUB_APP', 'GITLAB_HOME'], ['GITHUB_APP', 'GITLAB_APP', 'GITLAB_HOME'], []),
  row('a name that a test mentions is read', ['SMTP_HOTS', 'SMTP_HOST'], ['SMTP_HOST'], [], {'a.test.js': 'SMTP_HOTS'}),
  row("someone else's image may read it", ['APP_DB_USERS'], ['APP_DB_USERS'], [], {
    'compose.yaml': compose('environment: [APP_DB_USER=a]'),
  }),
])
