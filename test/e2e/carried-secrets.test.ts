import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM, randomText} from '../support/secrets'

const staged = (lines, source = '/app') => ({
  Dockerfile: `FROM x AS b\nWORKDIR /app\n${lines}\nFROM x\nCOPY --from=b ${source} /srv\n`,
})
const run = 'RUN --mount=type=secret,id=t'
const [error, warning] = [['error Dockerfile:3'], ['warning Dockerfile:3']]
const npmrc = 'ARG NPM_TOKEN\nRUN echo "//h/:_authToken=$NPM_TOKEN" > .npmrc'
const argument = 'warning Dockerfile:3 NPM_TOKEN'

ruleTable('secret-in-image', [
  ['a mount that is copied to a file', staged(`${run} cp /run/secrets/t .env`), error],
  ['or printed to one', staged(`${run} cat /run/secrets/t > key`, '/app/key'), error],
  ['after cd', staged(`${run},env=T cd dist && echo "$T" > t`, '/app/dist'), error],
  ['moved on', staged(`${run} cp /run/secrets/t t && mv t /out/t`, '/out'), error],
  ['moved away', staged(`${run} cp /run/secrets/t t && mv t /out/t`), warning],
  ['left behind', staged(`${run} cp /run/secrets/t .env`, '/app/dist'), warning],
  ['in the home folder', staged(`${run} cp /run/secrets/t ~/.npmrc`), warning],
  ['removed by a later step', staged(`${run} cp /run/secrets/t .env\nRUN rm .env`), warning],
  ['an ARG in a credentials file', staged(npmrc), [argument, 'error Dockerfile:4 NPM_TOKEN']],
  ['which is removed', staged(`${npmrc} && npm ci && rm .npmrc`), [argument]],
  ['an ARG in a heredoc', staged('ARG V\nCOPY <<E settings.xml\n<password>$V</password>\nE'), ['error Dockerfile:5 V']],
  ["NuGet's password", {Dockerfile: `FROM x\nRUN dotnet nuget add source s -p ${RANDOM}\n`}, ['error Dockerfile:2']],
])

const env = {'.env': `API_SECRET=${RANDOM}\n`}
const passed = (command) => ({...env, ...staged(`COPY . .\nRUN ${command}`, '/out')})
const named = (contexts) => compose(`build: {context: d, additional_contexts: {${contexts}}}`)

ruleTable('env-file-in-image', [
  ['cat', passed('cat .env >> /out/settings'), ['error Dockerfile:6']],
  ['cat into a filter', passed('cat .env | grep PORT > /out/port'), warning],
  ['rsync', passed('rsync -a ./ /out'), ['error Dockerfile:6']],
  ['rsync with a filter', passed('rsync -a --exclude .env ./ /out'), warning],
  [
    'FROM a named context',
    {...env, 'compose.yaml': named('root: .'), 'd/Dockerfile': 'FROM root\n'},
    ['error d/Dockerfile:1'],
  ],
  [
    "a service's image, where it is built",
    {
      ...env,
      'compose.yaml': `${named('base: "service:base"')}\n  base: {build: .}\n`,
      Dockerfile: 'FROM x\nCOPY . /app\n',
      'd/Dockerfile': 'FROM x\nCOPY --from=base /app /app\n',
    },
    ['error Dockerfile:2'],
  ],
  [
    "the ONBUILD of a service's image",
    {
      'd/.env': env['.env'],
      'compose.yaml': `${named('base: "service:base"')}\n  base: {build: e}\n`,
      'e/Dockerfile': 'FROM x\nWORKDIR /app\nONBUILD COPY . .\n',
      'd/Dockerfile': 'FROM base AS b\nFROM x\nCOPY --from=b /app /app\n',
    },
    ['error d/Dockerfile:3'],
  ],
  [
    "a service's image in the place of a stage",
    {
      'd/.env': env['.env'],
      'compose.yaml': `${named('b: "service:base"')}\n  base: {build: e}\n`,
      'e/Dockerfile': 'FROM x\n',
      'd/Dockerfile': staged('COPY . .').Dockerfile,
    },
    ['warning d/Dockerfile:3'],
  ],
])

const encoded = (claims) => Buffer.from(JSON.stringify(claims)).toString('base64url')
const jwt = (role, iss = 'supabase') => [encoded({alg: 'HS256'}), encoded({iss, role}), randomText(43)].join('.')
const mapbox = (kind) => [kind, encoded({u: 'me', a: RANDOM}), randomText(22)].join('.')
const bundled = (value) => ({'.env': `NEXT_PUBLIC_MAPBOX_ANON_KEY=${value}\n`})

ruleTable('secret-in-bundle', [
  ...Object.entries({role: jwt('service_role'), mapbox: mapbox('sk'), key: ['sb', 'secret', RANDOM].join('_')}).map(
    ([kind, value]) => [`a secret ${kind}`, bundled(value), ['error .env:1 NEXT_PUBLIC_MAPBOX_ANON_KEY']],
  ),
  ['the anonymous key', bundled(jwt('anon')), []],
  ["the demo's key", bundled(jwt('service_role', 'supabase-demo')), []],
  ["Mapbox's public token", bundled(mapbox('pk')), []],
  ['a password for visitors', {'.env': 'NEXT_PUBLIC_DEMO_PASSWORD=tryme\nVITE_GUEST_PASSWORD=${GUEST_PASSWORD}\n'}, []],
  ['any other password', {'.env': 'VITE_ADMIN_PASSWORD=tryme\n'}, ['warning .env:1 VITE_ADMIN_PASSWORD']],
])
