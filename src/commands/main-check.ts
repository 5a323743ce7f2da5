// `check` has a bundle of its own, since loading the code is a fifth of a hook's time.
import {check} from './check'
import {runCommandLine} from './dispatch'

export const main = (argv: readonly string[]): Promise<number> =>
  runCommandLine(argv, new Map([['check', async () => check]]))
