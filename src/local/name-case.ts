// On Windows, `Path` and `PATH` are one variable.
import type {Env} from '../api'

/** The shell's variables, each under every spelling of its name that the project uses. */
export function inSpellings(shell: Env, spellings: Iterable<string>): Env {
  const values = new Map(Object.entries(shell).map(([name, value]) => [name.toUpperCase(), value]))
  const others = [...spellings].map((name) => [name, values.get(name.toUpperCase())] as const)
  return {...Object.fromEntries(others), ...shell}
}

/** One variable for each name, whatever its case. The later wins. */
export function oneSpelling(env: Iterable<readonly [string, string]>): (readonly [string, string])[] {
  return [...new Map([...env].map((entry) => [entry[0].toUpperCase(), entry])).values()]
}
