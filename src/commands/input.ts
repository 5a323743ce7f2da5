import {Refusal} from '../refusal'
import type {Command, Input} from './command'

/** Loads oclif, and leaves the environment as it was: its `debug` package deletes a DEBUG that is empty. */
export async function loadOclif(): Promise<typeof import('./oclif')> {
  const {DEBUG} = process.env
  const oclif = await import('./oclif')
  if (DEBUG !== undefined) process.env.DEBUG = DEBUG
  return oclif
}

/** The arguments before the first `--`, and those after it. */
export function splitAtDashes(argv: readonly string[]): [readonly string[], readonly string[]] {
  const dashes = argv.indexOf('--')
  return dashes === -1 ? [argv, []] : [argv.slice(0, dashes), argv.slice(dashes + 1)]
}

export async function readInput(name: string, command: Command, argv: readonly string[]): Promise<Input> {
  const [own, commandLine] = command.takesCommand ? splitAtDashes(argv) : [argv, []]
  try {
    const parsed = readPlainArguments(command, own) ?? (await (await loadOclif()).parseArguments(command, own))
    return {...parsed, commandLine}
  } catch (error) {
    if (!(error instanceof Error && 'oclif' in error)) throw error
    throw new Refusal(`${(await import('./mistakes')).mistakeIn(command, own)}\nSee envctl ${name} --help.`)
  }
}

/**
 * Reads a line of operands, `--switch` and `--flag value`, which spares a hook from loading oclif.
 * Undefined for any other form, for a word that is repeated, and for every mistake: those are oclif's.
 */
export function readPlainArguments(command: Command, argv: readonly string[]): Omit<Input, 'commandLine'> | undefined {
  if (new Set(argv).size < argv.length) return undefined
  const flags: Record<string, string | boolean | undefined> = {}
  const operands: string[] = []
  const words = [...argv]
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (isValue(word) && command.takesOperands) {
      operands.push(word)
      continue
    }
    const name = word.slice(2)
    const flag = word.startsWith('--') && Object.hasOwn(command.flags, name) ? command.flags[name] : undefined
    if (!flag) return undefined
    if (flag.type === 'boolean') {
      flags[name] = true
      continue
    }
    const value = words.shift() ?? ''
    if (flag.multiple || !isValue(value) || flag.options?.includes(value) === false) return undefined
    flags[name] = value
  }
  for (const [name, flag] of Object.entries(command.flags)) {
    if (flag.type === 'option' && flag.default !== undefined) flags[name] ??= flag.default
  }
  return {flags, operands}
}

function isValue(word: string): boolean {
  return word !== '' && !word.startsWith('-')
}
