// The law of adoption, for any way of resolving a stack.
import fc from 'fast-check'
import {expect} from 'vitest'

import {check, generate} from '../../src'
import {initProject} from '../../src/init'
import {project} from './project'
import {composeFiles, dotenv, shell} from './stacks'

/** A stack, the `.env` that `init` sees, and another that comes later. */
export const adoption = fc.record({files: composeFiles, first: dotenv, later: dotenv, shell})

async function errorsIn({dir}) {
  const {findings} = await check({cwd: dir})
  return findings.filter(({severity}) => severity === 'error').map(({rule, variable}) => `${rule} ${variable}`)
}

/**
 * Returns false if there was nothing to adopt.
 * @param resolve Gives what the containers get, from a project, the shell, and the compose files if they are named.
 */
export async function holdLaw({files, first, later, shell}, resolve) {
  const folder = project({...files, '.env': first})
  const cwd = folder.dir
  const [before, errors] = [folder.snapshot(), await errorsIn(folder)]
  try {
    initProject({cwd, dryRun: false, force: false})
  } catch (error) {
    expect(error.message).toMatch(/has a variable to declare/)
    return false
  }
  expect(folder.read('envctl.yaml')).not.toContain('rules:')
  await generate({cwd, prune: true})
  await generate({cwd, target: 'compose', into: 'compose.yaml'})
  expect(folder.snapshot()).toMatchObject(before)
  expect((await errorsIn(folder)).filter((error) => !errors.includes(error))).toEqual([])

  const printed = async (target) => (await generate({cwd, target})).outputs[0].text
  folder.write({'generated.yaml': await printed('compose'), '.env': later})
  const own = ['compose.yaml', 'compose.override.yaml'].filter((name) => name in files)
  expect(await resolve(folder, shell, [...own, 'generated.yaml'])).toEqual(await resolve(folder, shell, own))
  if (!files['.env.example']) return true

  const example = await printed('example')
  const old = await resolve(folder.write({'.env': files['.env.example']}), {})
  if (old !== 'refused') expect(await resolve(folder.write({'.env': example}), {})).toEqual(old)
  return true
}
