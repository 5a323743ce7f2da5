import fc from 'fast-check'
import {expect, test} from 'vitest'

import {generate} from '../../src'
import {openProject} from '../../src/contract/open'
import {loadStack} from '../../src/contract/stack-model'
import {printTemplate} from '../../src/formats/compose/interpolation'
import {project} from '../support/project'
import {composeFiles, NAMES} from '../support/stacks'

/** Each service's entries as typed, once the files are put together. */
function entriesIn(dir) {
  const {project, store} = openProject(dir)
  const {services} = loadStack(dir, project.contract.stacks[0], store, {shell: new Map()})
  const typed = (block) =>
    Object.fromEntries(
      [...(block?.assignments ?? [])].map(([name, {entry}]) => [name, entry.value && printTemplate(entry.value)]),
    )
  return Object.fromEntries(
    [...services].map(([name, {environment, build}]) => [name, {env: typed(environment), args: typed(build?.args)}]),
  )
}

/** More ways to share than the random stacks have: services that hold the anchors themselves. */
const sharing = fc
  .tuple(
    fc.constantFrom(
      '',
      'environment: &env\n      PORT: ${PORT}\n      MODE:',
      'environment: &env\n      - PORT\n      - MODE=a',
      'environment: &env {PORT: a}',
    ),
    fc.array(
      fc.constantFrom(
        '*web',
        '\n    <<: *web',
        '{<<: *web}',
        '\n    environment: *env',
        '\n    <<: *web\n    environment: [REGION]',
      ),
      {minLength: 2, maxLength: 2},
    ),
  )
  .filter(([own, others]) => own !== '' || !others.join().includes('*env'))
  .map(([own, [worker, db]]) => ({
    'compose.yaml': `services:\n  web: &web\n    image: x\n    ${own}\n  worker: ${worker}\n  db: ${db}\n`,
  }))

const given = fc.subarray([...NAMES.slice(0, 4), 'FRESH'], {minLength: 1})

test('--into gives each service what its manifests say, and changes nothing else', async () => {
  const property = fc.asyncProperty(
    fc.oneof(composeFiles, sharing),
    given,
    given,
    fc.record({prune: fc.boolean(), adopted: fc.boolean(), end: fc.constantFrom('\n', '\r\n')}),
    async (files, web, worker, {prune, adopted, end}) => {
      const plans = {web, ...(files['compose.yaml'].includes('worker:') && {worker})}
      const services = Object.keys(plans).map((name) => `${name}: {uses: [${name}]}`)
      const declared = (names) => `env: [${names.map((name) => `{name: ${name}, value: new}`).join(', ')}]\n`
      const folder = project({
        ...files,
        'compose.yaml': files['compose.yaml'].replaceAll('\n', end),
        'envctl.yaml': `adopted: ${adopted}\nservices: {${services.join(', ')}}\n`,
        ...Object.fromEntries(
          Object.entries(plans).map(([name, names]) => [`manifests/${name}.yaml`, declared(names)]),
        ),
      })
      const mentions = (name) => RegExp(adopted ? name : `${name}|!`).test(files['compose.override.yaml'] ?? '')
      const [before, texts] = [entriesIn(folder.dir), folder.snapshot()]
      const run = () => generate({cwd: folder.dir, into: 'compose.yaml', force: true, prune})
      const refusal = await run().then(
        () => undefined,
        ({message}) => message,
      )
      if (refusal) {
        expect(refusal).toMatch(/\.yaml:\d+: .*(?:extends|extending|!reset)/)
        expect(folder.snapshot()).toEqual(texts)
        return
      }
      for (const [service, {env, args}] of Object.entries(entriesIn(folder.dir))) {
        const {env: old, args: oldArgs} = before[service]
        const mayDiffer = (text, name) => prune && service in plans && (text ?? `$${name}`).includes(name)
        const isOverridden = (name) => service !== 'db' && mentions(name) && env[name] === old[name]
        for (const name of [...NAMES, 'FRESH']) {
          if (plans[service]?.includes(name)) expect(env[name] === 'new' || isOverridden(name)).toBe(true)
          else if (!(name in old && mayDiffer(old[name], name)))
            expect([name in env, env[name]]).toEqual([name in old, old[name]])
        }
        if (!prune) expect(args).toEqual(oldArgs)
      }
      expect(folder.read('compose.yaml').replaceAll(end, '')).not.toMatch(/[\r\n]/)
      expect((await run()).outputs.map(({status}) => status)).toEqual(['unchanged'])
    },
  )
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 11),
    numRuns: Number(process.env.FUZZ_RUNS ?? 60),
    endOnFailure: true,
  })
}, 60_000)
