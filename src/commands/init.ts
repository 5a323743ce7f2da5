import {Flags} from '@oclif/core'

import {visible} from '../formats/escape'
import {initProject} from '../init'
import {count, listOf} from '../wording'
import {EnvctlCommand, EXIT} from './base'
import {print, tell} from './terminal'

const NEXT = `Read the result, and mark what is required or sensitive: only what compose guards with :? is
required so far. Then run:
  envctl check          to see the drift that is there
  envctl check --fix    to add missing names to the example
  envctl hook install   to check each commit`

export class Init extends EnvctlCommand {
  static override summary = 'Write manifests from the examples, compose files and Dockerfiles here'
  static override description = 'It copies no secret, and no value from a local env file.'
  static override usage = 'init [FLAGS]'
  static override flags = {
    'dry-run': Flags.boolean({description: 'Print the manifests, and write nothing'}),
    force: Flags.boolean({description: 'Replace manifests that are already there'}),
  }

  async run(): Promise<number> {
    const {flags} = await this.input(Init.flags)
    const {files, variables, notes} = initProject({dryRun: flags['dry-run'], force: flags.force})
    const what = `${count(variables, 'variable')} to ${listOf(
      files.map(({file}) => file),
      'and',
      5,
    )}`
    if (flags['dry-run']) {
      print(files.map(({file, text}) => `# ${visible(file)}\n${text}`).join('---\n'))
      tell(...notes, `Without --dry-run, this writes ${what}.`)
    } else tell(`Wrote ${what}.`, ...notes, NEXT)
    return EXIT.clean
  }
}
