// The projects that the benchmark runs on.
import {execFileSync} from 'node:child_process'
import {mkdirSync, writeFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), {recursive: true})
    writeFileSync(join(folder, name), text)
  }
}

export function track(folder) {
  write(folder, {'.gitignore': '.env\n'})
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
  ])
    execFileSync('git', args, {cwd: folder})
}

const KINDS = [
  {suffix: 'TOKEN', keys: ['sensitive: true', 'required: true'], example: 'change-me', value: 'local-value'},
  {suffix: 'PORT', keys: ['default: 8080', 'type: port'], value: '8080'},
  {suffix: 'URL', keys: ['default: http://localhost:3000', 'type: url'], value: 'http://localhost:3000'},
  {suffix: 'LEVEL', keys: ['default: info', 'enum: [debug, info, warn]'], value: 'info'},
  {suffix: 'REGION', keys: ['required: true', 'pattern: "^[a-z-]+$"'], value: 'eu-west'},
]

/** A manifest of 35 variables, an example, a .env, a compose file of 112 lines and a Dockerfile, with no finding. */
export function typicalProject(number) {
  const variables = Array.from({length: 35}, (_, index) => {
    const kind = KINDS[index % KINDS.length]
    return {...kind, name: `APP${number}_PART${Math.floor(index / KINDS.length)}_${kind.suffix}`}
  })
  const each = (line) => variables.map((variable) => `${line(variable)}\n`).join('')
  const entry = ({name, keys, value}) =>
    keys.includes('required: true') ? `\${${name}:?${name} is required}` : `\${${name}:-${value}}`
  const helper = (name) => `  ${name}:
    image: ${name}:latest
    restart: unless-stopped
    ports:
      - "127.0.0.1:9000:9000"
    volumes:
      - ./data/${name}:/data
    healthcheck:
      test: ["CMD", "${name}", "ping"]
      interval: 10s
      retries: 5
    # Reachable from the application alone.
    networks:
      - back
`
  return {
    'envctl.yaml': `env:\n${each(({name, keys}) => [`  - name: ${name}`, `description: What ${name} is for`, ...keys].join('\n    '))}`,
    '.env.example': each(({name, example, value}) => `# What ${name} is for\n${name}=${example ?? value}`),
    '.env': each(({name, value}) => `${name}=${value}`),
    'compose.yaml': `services:\n  app:\n    build: .\n    restart: always\n    environment:\n${each((variable) => `      ${variable.name}: ${entry(variable)}`)}${['db', 'cache', 'queue', 'search', 'mail'].map(helper).join('')}networks:\n  back:\n`,
    Dockerfile:
      'FROM node:20 AS build\nWORKDIR /app\nCOPY package*.json ./\nRUN npm ci\nCOPY . .\nRUN npm run build\n\nFROM node:20-slim\nENV NODE_ENV=production\nCOPY --from=build /app /app\nCMD ["node", "/app/server.js"]\n',
    '.dockerignore': '.env\nnode_modules\n',
  }
}

/** 10,000 source files of about 2 KiB, of which every fifth reads a variable. */
export function sourceTree() {
  const body =
    'export function step(input: string): string {\n  // Trims it, and says so.\n  return `${input.trim()} is done`\n}\n\n'.repeat(
      18,
    )
  const files = {'envctl.yaml': typicalProject(0)['envctl.yaml']}
  const names = files['envctl.yaml'].match(/(?<=name: )\w+/g)
  for (let index = 0; index < 10_000; index++) {
    // The last name is never read, so the search for it cannot stop early.
    const read = index % 5 === 0 ? `const setting = process.env.${names[(index / 5) % (names.length - 1)]}\n` : ''
    files[`src/part${index % 100}/file${index}.ts`] = read + body
  }
  return files
}
