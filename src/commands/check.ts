import {checkProjects} from '../check'
import {FORMATS} from '../report'
import {defineCommand, EXIT, repeatable} from './command'
import {print, tell, wantsColour} from './terminal'

export const check = defineCommand({
  summary: 'Find drift and baked secrets',
  description:
    'Runs the rules, and reports what lies in the given paths. Exits 0 with no errors, 1 with errors, and 2 if it could not check.',
  usage: 'check [PATH...] [FLAGS]',
  takesOperands: true,
  flags: {
    format: {type: 'option', description: 'Report format', options: Object.keys(FORMATS), default: 'text'},
    strict: {type: 'boolean', description: 'Fail on warnings too'},
    fix: {type: 'boolean', description: 'Make the safe fixes, and report what is left'},
    staged: {type: 'boolean', description: "Check what is about to be committed: git's index"},
    since: {
      type: 'option',
      description: 'Report only what is new since the merge base with this ref',
      helpValue: 'REF',
    },
    'env-file': repeatable('Check exactly the values in this file (repeatable)', 'FILE'),
    'host-env': {type: 'boolean', description: "Let this process's variables supply values"},
    environment: {type: 'option', description: 'Check the values for this environment', helpValue: 'NAME'},
    stack: {type: 'option', description: 'Check for this stack alone', helpValue: 'ID'},
    scan: {type: 'boolean', description: 'Search source code for the variables that it reads'},
    'show-optional': {type: 'boolean', description: 'Scan, and also list the optional reads that no example has'},
    baseline: {type: 'option', description: 'Leave out the findings that this file accepts', helpValue: 'FILE'},
    'write-baseline': {
      type: 'option',
      description: 'Accept the present findings, by writing them to this file',
      helpValue: 'FILE',
    },
  },

  async run({flags, operands: paths}) {
    const {fix, staged, since, environment, stack, scan, baseline} = flags
    const hostEnv = flags['host-env'] ? process.env : undefined
    const options = {
      paths,
      fix,
      staged,
      since,
      environment,
      stack,
      scan,
      baseline,
      hostEnv,
      envFiles: flags['env-file'],
      showOptional: flags['show-optional'],
    }
    const {result, isIncomplete, notes} = checkProjects(options, flags['write-baseline'])

    tell(...notes)
    const format = await FORMATS[flags.format]?.()
    print(format?.(result, {colour: wantsColour('stdout'), cwd: process.cwd(), env: process.env}) ?? '')
    const {errors, warnings} = result.summary
    return isIncomplete ? EXIT.failed : errors > 0 || (flags.strict && warnings > 0) ? EXIT.found : EXIT.clean
  },
})
