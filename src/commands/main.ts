import {runCommandLine} from './dispatch'
import {COMMANDS} from './index'

export const main = (argv: readonly string[]): Promise<number> => runCommandLine(argv, COMMANDS)
