// Plants one secret, builds a random Dockerfile for real, and holds envctl's errors to what the image has in it.
import fc from 'fast-check'
import {beforeAll, expect, test} from 'vitest'

import {project} from '../support/project'
import {openBuilder} from '../support/real-build'
import {pem, randomText} from '../support/secrets'

const MARK = randomText(40, 77)
const SEED = Number(process.env.FUZZ_SEED ?? 1)
const RUNS = Number(process.env.FUZZ_RUNS ?? 20)

const PLANTED = [
  ['.env', `API_SECRET=${MARK}\n`],
  ['conf/prod.env', `API_SECRET=${MARK}\n`],
  ['conf/.env.bak', `API_SECRET=${MARK}\n`],
  ['.npmrc', `//registry.test/:_authToken=${MARK}\n`],
  ['conf/id_rsa', pem(MARK)],
]
const IGNORES = ['', '', '', '', 'NAME', '**/NAME', '**/NAME\n!FILE']
/** Each leaves a folder /app. */
const ENTRIES = [
  'COPY . .',
  'COPY FILE ./',
  'ADD conf /app/conf',
  'ARG SRC=.\nCOPY $SRC /app',
  'COPY --exclude=**/NAME . .',
  'COPY --parents FILE /app/',
  'RUN --mount=type=bind,target=/src cp -r /src/. /app',
  'RUN --mount=type=bind,target=/src cp -r /src/* /app',
  'RUN --mount=type=bind,target=/src ls /src',
]
const CHANGES = ['', '', 'RUN rm -f FILE NAME', 'RUN rm -rf *', 'RUN mv FILE /out/kept || true', 'RUN cp -r . /out']
const ENDINGS = [
  '',
  'FROM one',
  'FROM shell',
  'FROM shell\nCOPY --from=one /app /srv',
  'FROM shell\nCOPY --from=0 /out /srv',
  'FROM shell\nCOPY --from=one --exclude=NAME /app /srv',
  'FROM shell AS two\nCOPY --from=one /app /a/b\nFROM shell\nCOPY --from=two /a /',
]
const VALUES = [
  `ENV API_SECRET=${MARK}`,
  `ARG API_SECRET=${MARK}\nRUN true`,
  `RUN API_SECRET=${MARK} true`,
  `COPY <<END /app/.env\nAPI_SECRET=${MARK}\nEND`,
  `RUN <<END\necho API_SECRET=${MARK} > /app/settings\nEND`,
  `LABEL api_secret=${MARK}`,
  `CMD ["serve", "--token=${MARK}"]`,
]

const oneOf = (items) => fc.constantFrom(...items)
const dockerfile = (...lines) =>
  `${['FROM shell AS one', 'RUN mkdir /out /app', 'WORKDIR /app', ...lines].filter(Boolean).join('\n')}\n`

const fileRoutes = fc
  .tuple(...[PLANTED, IGNORES, ENTRIES, CHANGES, ENDINGS].map(oneOf))
  .map(([[path, text], ignore, ...lines]) => {
    const fill = (typed) => typed.replaceAll('FILE', path).replaceAll('NAME', path.split('/').at(-1))
    return {[path]: text, 'conf/plain': '', '.dockerignore': fill(ignore), Dockerfile: fill(dockerfile(...lines))}
  })
/** The Dockerfile is not copied, or its own text would give the mark away. */
const valueRoutes = VALUES.flatMap((line, index) =>
  [ENDINGS[index % 2], 'FROM shell'].map((ending) => ({Dockerfile: dockerfile(line, ending)})),
)

let build
beforeAll(() => {
  build = openBuilder()
})

/** A secret that is typed into a Dockerfile is an error in any stage, but only in a shipped one is it in the image. */
const isAboutShipping = ({severity, rule, message}) =>
  severity === 'error' && rule.endsWith('-in-image') && !/build stage|not shipped/.test(message)

test.for([...fc.sample(fileRoutes, {seed: SEED, numRuns: RUNS}), ...valueRoutes].map((files, index) => [index, files]))(
  'build %i has an error if, and only if, it ships the secret',
  ([, files], {skip}) => {
    const folder = project(files)
    const {blobs, refusal} = build(folder.dir)
    // The ignore file keeps out what an instruction names.
    if (refusal && files['.dockerignore'] && /filtered out|no items matching|no such file/.test(refusal)) skip()
    expect(refusal).toBeUndefined()
    const isShipped = blobs.some((blob) => blob.includes(MARK))
    const findings = folder.findings()
    const story = JSON.stringify({...files, findings: findings.map(({message}) => message)}, undefined, 2)
    expect(findings.some(isAboutShipping), story).toBe(isShipped)
  },
)
