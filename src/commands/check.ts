import {Flags} from '@oclif/core'

import {checkProjects} from '../check'
import {FORMATS} from '../report'
import {EnvctlCommand, EXIT, repeatable} from './base'
import {print, tell, wantsColour} from './terminal'

export class Check extends EnvctlCommand {
  static override summary = 'Find drift and baked secrets'
  static override description =
    'Runs the rules, and reports what lies in the given paths. Exits 0 with no errors, 1 with errors, and 2 if it could not check.'
  static override usage = 'check [PATH...] [FLAGS]'
  static override strict = false
  static override flags = {
    format: Flags.string({description: 'Report format', options: Object.keys(FORMATS), default: 'text'}),
    strict: Flags.boolean({description: 'Fail on warnings too'}),
    fix: Flags.boolean({description: 'Make the safe fixes, and report what is left'}),
    staged: Flags.boolean({description: "Check what is about to be committed: git's index"}),
    'env-file': repeatable('Check exactly the values in this file (repeatable)', 'FILE'),
    'host-env': Flags.boolean({description: "Let this process's variables supply values"}),
    environment: Flags.string({description: 'Check the values for this environment', helpValue: 'NAME'}),
    stack: Flags.string({description: 'Check for this stack alone', helpValue: 'ID'}),
    scan: Flags.boolean({description: 'Search source code for the variables that it reads'}),
    baseline: Flags.string({description: 'Leave out the findings that this file accepts', helpValue: 'FILE'}),
    'write-baseline': Flags.string({
      description: 'Accept the present findings, by writing them to this file',
      helpValue: 'FILE',
    }),
  }

  async run(): Promise<number> {
    const {flags, operands: paths} = await this.input(Check.flags)
    const {fix, staged, environment, stack, scan, baseline} = flags
    const hostEnv = flags['host-env'] ? process.env : undefined
    const options = {paths, fix, staged, environment, stack, scan, baseline, hostEnv, envFiles: flags['env-file']}
    const {result, isIncomplete, notes} = checkProjects(options, flags['write-baseline'])

    tell(...notes)
    const format = await FORMATS[flags.format]?.()
    print(format?.(result, {colour: wantsColour('stdout')}) ?? '')
    const {errors, warnings} = result.summary
    return isIncomplete ? EXIT.failed : errors > 0 || (flags.strict && warnings > 0) ? EXIT.found : EXIT.clean
  }
}
