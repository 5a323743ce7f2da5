import type {Bindings} from '../formats/env/values'

/** What a command asks of the facts. Its paths are absolute. */
export interface FactsOptions {
  readonly cwd: string
  readonly environment?: string
  readonly stack?: string
  readonly service?: string
  /** The shell's variables, where they may supply values. */
  readonly host?: Bindings
  /** From `--env-file`, with the folder that they were given for. */
  readonly chosen?: {readonly folder: string; readonly paths: readonly string[]}
  /** Whether to read source code. Default: as the project's settings say. */
  readonly scan?: boolean
}
