import fc from 'fast-check'
import {expect, test} from 'vitest'

import {languageOf, LANGUAGES} from '../../src/formats/source/languages'
import {readsIn} from '../../src/formats/source/reads'
import {runs, textOf} from '../support/arbitrary'

// Each text reads A, B, C and so on, in order, and never X.
test.each([
  ['a.ts', 'process.env.A; process.env["B"]; process.env?.C; import.meta.env.D; Deno.env.get(\'E\'); Bun.env.F', 6],
  ['a.ts', 'const {A, B: X, C = f(1, X), /* X, */ "D": d, ...X}: Env = process.env; const {X} = process.env.E', 5],
  ['a.js', '// process.env.X\n/* process.env.X */ "process.env.X"; "http://" + process.env.A', 1],
  ['a.js', '`process.env.X ${a ? `//${process.env.A}` : {b: process.env.B}} process.env.X`; process.env.C', 3],
  ['a.js', 's.split(/[\'"`/*]/); process.env.A; a / b / process.env.B', 2],
  [
    'a.js',
    'process.env.X = 1; process.env["X"] = 1; delete process.env.X; process.env.A === 1; process.env.hasOwnProperty(x); process.env["X" + y]',
    1,
  ],
  [
    'a.py',
    'os.environ["A"]; os.environ.get(\n"B", 1); getenv(\'C\') # os.getenv("X")\n"""os.getenv("X")"""\nf"{os.environ[\'D\']}"; os.environ["X"] = 1',
    4,
  ],
  ['a.go', 'os.Getenv("A"); os.LookupEnv(`B`) // os.Getenv("X")\nc := \'"\'; os.Getenv("C")', 3],
  ['a.rb', 'ENV["A"]; ENV.fetch(\'B\', 1); "#{ENV[\'C\']}" # ENV["X"]\n=begin\nENV["X"]\n=end\n', 3],
  ['a.php', '<?php getenv("A"); $_ENV[\'B\']; env(\'C\', 1); $app->env("X"); # getenv("X")', 3],
  ['A.java', 'System.getenv("A"); System.getenv().getOrDefault("B", ""); /* System.getenv("X") */', 2],
  ['a.kt', '"${System.getenv("A")}"; System.getenv()["B"]', 2],
  ['a.cs', 'Environment.GetEnvironmentVariable("A"); // Environment.GetEnvironmentVariable("X")', 1],
  [
    'a.rs',
    'fn f<\'a>(x: &\'a str) { env::var("A"); std::env::var_os("B"); env!("C"); option_env!("D") } // env::var("X")',
    4,
  ],
])('%s: %s', (path, text, count) => {
  const reads = readsIn(text, languageOf(path))
  expect(
    reads
      .map(({start, end}) => text.slice(start, end))
      .sort()
      .join(''),
  ).toBe('ABCDEF'.slice(0, count))
})

test('any text is scanned without a crash, and every read is where it says', () => {
  const pieces = [
    ...'\n"\'`{}/*#\\,=() ',
    '${',
    '//',
    '/*',
    'process.env',
    '.A',
    'B',
    '["C"]',
    'getenv("D")',
    '} = process.env',
  ]
  fc.assert(
    fc.property(textOf(pieces, 30), fc.constantFrom(...LANGUAGES), (text, language) => {
      for (const {name, start, end} of readsIn(text, language)) expect(text.slice(start, end)).toBe(name)
    }),
    runs(1000),
  )
})
