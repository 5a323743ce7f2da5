import fc from 'fast-check'
import {expect, test} from 'vitest'

import {javascriptScanner} from '../../src/facts/occurrences/javascript'
import {textFile} from '../../src/formats/text'
import {runs} from '../support/arbitrary'
import {project} from '../support/project'
import {ruleTable} from '../support/rule-table'

function scan(files) {
  const scanner = javascriptScanner()
  const found = Object.entries(files).flatMap(([path, text]) =>
    scanner.takes(path) ? scanner.find(textFile(`/p/${path}`, text), path) : [],
  )
  return [...found, ...scanner.finish()]
}

/** Each name, with `?` if all its reads are optional, or `=` if it is set. */
function names(files) {
  const places = new Map(
    scan(typeof files === 'string' ? {'a.ts': files} : files).map((one) => [one.at.file.path + one.at.start, one]),
  )
  const all = [...places.values()]
  const mark = (own) => {
    if (own.some(({role}) => role === 'set')) return '='
    return own.every(({hasDefault}) => hasDefault) ? '?' : ''
  }
  return [...new Set(all.map(({name}) => name))]
    .sort()
    .map((name) => name + mark(all.filter((one) => one.name === name)))
    .join(' ')
}

test.each([
  'a = X || b',
  'a = X ?? b',
  'a = b ?? X',
  'a = X === b',
  'if (X) run()',
  'a = !X',
  'a = X && b',
  'X?.trim()',
  'a = X ? 1 : 2',
  'a = Number(X) || 1',
  'a = parseInt(X as string, 10) || 1',
  'a = Boolean(X)',
  'a = `${X ?? b}`',
  'use(X)\nif (X) run()',
  'if (!X) return',
  'if (on && !X) throw new Error()',
  'const a = X\nif (a) run()',
  'run({a: X})',
  'a = toInt(X, 5)',
  'const {AA = 1} = process.env',
  'const {AA: a} = process.env\nif (a) run()',
])('optional: %s', (code) => expect(names(code.replaceAll('X', 'process.env.AA'))).toBe('AA?'))

test.each([
  'use(X)',
  'a = X!',
  'run({a: X!})',
  'if (!X) throw new Error()',
  'if (!b || !X) {\n  process.exit(1)\n}',
  'a = X ?? throwError()',
  'if (X === undefined) throw new Error()',
  'const a = X\nif (!a) { throw new Error() }',
  'a = `${X}/b`',
  'X.trim()',
  'a = parseInt(X, 10)',
  'assert(X)',
  'const {AA} = process.env',
])('required: %s', (code) => expect(names(code.replaceAll('X', 'process.env.AA'))).toBe('AA'))

test.each([
  [
    'zod',
    'const a = z.object({AA: z.string()})\nconst b = a.extend({BB: z.string().optional()})\nb.parse(process.env)',
    'AA BB?',
  ],
  ['a schema of something else', 'z.object({AA: z.string()}).parse(body); process.env.BB ?? 1', 'BB?'],
  ['a helper', 'const flag = (d) => z.string().default(d)\nz.object({AA: flag(off)}).parse(process.env)', 'AA?'],
  ['a union', 'z.union([z.object({AA: z.string()}), z.object({})]).parse(process.env)', 'AA?'],
  [
    'a schema in another file',
    {
      'schema.ts': 'export const s = z.object({AA: z.string()})',
      'a.ts': 'import {s} from "./schema"\ns.parse(process.env)',
    },
    'AA',
  ],
  [
    't3-env',
    'createEnv({server: {AA: z.url(), BB: z.url().optional()}, runtimeEnv: {AA: process.env.AA, BB: process.env.BB}})',
    'AA BB?',
  ],
  ['envalid', 'cleanEnv(process.env, {AA: str(), BB: port({default: 1})})', 'AA BB?'],
  [
    'Joi',
    'ConfigModule.forRoot({validationSchema: Joi.object({AA: Joi.string().required(), BB: Joi.string()})})',
    'AA BB?',
  ],
  ['valibot', 'v.parse(v.object({AA: v.string(), BB: v.optional(v.string())}), process.env)', 'AA BB?'],
  ['convict', 'require("convict")({a: {default: null, env: "AA"}, b: {default: 1, env: "BB"}})', 'AA BB?'],
  ['env-var', 'import env from "env-var"\nenv.get("AA").required().asString(); env.get("BB").asInt()', 'AA BB?'],
  [
    'NestJS',
    'let config: ConfigService; config.getOrThrow<string>("AA"); config.get("BB", 1); config.get("a.b")',
    'AA BB?',
  ],
  [
    'SvelteKit',
    'import {AA} from "$env/static/private"\nimport {env} from "$env/dynamic/private"\nenv.BB ?? 1',
    'AA BB?',
  ],
  ['a NestJS getter', 'let c: ConfigService; function a() { return this.configService.get<string>("AA"); }', 'AA?'],
  ['an alias', 'const {env} = process\nuse(env.AA, env.BB || 1)', 'AA BB?'],
  [
    'a wrapper',
    {
      'get.ts': 'export function get(name, or) { return process.env[name] }',
      'a.ts': 'import {get} from "./get"\nget("AA"); get("BB", 1)',
      'b.ts': 'get("CC")',
    },
    'AA BB?',
  ],
  ['a wrapper with a fallback', 'const flag = (name) => process.env[name] === "1"\nflag("AA")', 'AA?'],
  ['an assignment', 'process.env.AA = "1"; use(process.env.AA)', 'AA='],
  ['a bundler', {'next.config.js': 'module.exports = {env: {AA: 1, BB: process.env.BB}}'}, 'AA= BB?'],
  ['a script', {'scripts/a.js': 'use(process.env.AA)'}, 'AA?'],
])('%s', (_, files, expected) => expect(names(files)).toBe(expected))

test('in any text, an occurrence is where its name is typed', () => {
  const pieces =
    'process.env|.AA|[a]|.parse(|createEnv(|z.object(|AA:|const a = |function f(a) |{|}|(|)|`|${|"|/*|,|\n|!|if '.split(
      '|',
    )
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), {maxLength: 30, size: 'max'}), (parts) => {
      const text = parts.join('')
      for (const {name, at} of scan({'a.ts': text})) expect(text.slice(at.start, at.end)).toBe(name)
    }),
    runs(300),
  )
})

const SCHEMA = 'export const env = z.object({AA: z.string(), BB: z.string(), CC: z.string()}).parse(process.env)\n'

ruleTable('unused-variable', [
  [
    'a key that nothing takes',
    {'.env.example': 'AA=\n', 'env.ts': SCHEMA, 'a.ts': 'use(env.AA, env.BB)'},
    ['warning env.ts:1 CC'],
    {scan: true},
  ],
  ['a result that is passed whole', {'.env.example': 'AA=\n', 'env.ts': SCHEMA, 'a.ts': 'use(env)'}, [], {scan: true}],
  [
    'a Prisma schema',
    {'.env.example': 'AA=\n', 'schema.prisma': 'datasource db {\n  url = env("AA")\n}\n'},
    [],
    {scan: true},
  ],
])

test('a rename follows a key to its uses, and keeps local names', () => {
  const folder = project({
    '.env.example': 'AA=\n',
    'env.ts': SCHEMA,
    'a.ts': 'const {AA} = env\nuse(env.AA, Kind.AA)\n',
    'b.ts': 'import {AA} from "$env/static/private"\n',
  })
  expect(folder.envctl('rename AA ZZ').status).toBe(0)
  expect(folder.read('env.ts')).toBe(SCHEMA.replace('AA', 'ZZ'))
  expect(folder.read('a.ts')).toBe('const {ZZ: AA} = env\nuse(env.ZZ, Kind.AA)\n')
  expect(folder.read('b.ts')).toBe('import {ZZ as AA} from "$env/static/private"\n')
})
