import type {CheckResult} from '../api'

/** Where the command runs. */
export interface Invocation {
  readonly cwd: string
  readonly env: Readonly<Record<string, string | undefined>>
}

export type Format = (result: CheckResult, display: Invocation & {readonly colour: boolean}) => string
