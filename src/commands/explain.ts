import {Flags} from '@oclif/core'

import {explainProject} from '../explain'
import {toJson} from '../formats/escape'
import {explanationText} from '../report/explanation'
import {EnvctlCommand, EXIT, repeatable} from './base'
import {print, tell} from './terminal'

export class Explain extends EnvctlCommand {
  static override summary = 'Show what each container gets, and where each value comes from'
  static override description =
    'Resolves the project as docker compose would, reading the shell too. With names, also shows their declarations and uses, and why a service does not get them. Exits 1 where Compose would refuse the project.'
  static override usage = 'explain [NAME...] [FLAGS]'
  static override strict = false
  static override flags = {
    file: repeatable('A compose file (repeatable)', 'FILE', 'f'),
    'env-file': repeatable('An env file for interpolation, in place of .env (repeatable)', 'FILE'),
    'project-directory': Flags.string({description: "Default: the first compose file's folder", helpValue: 'FOLDER'}),
    profile: repeatable('A profile to activate (repeatable)', 'NAME'),
    env: repeatable('Set a variable in the container, as docker compose run does (repeatable)', 'K=V', 'e'),
    service: Flags.string({description: 'Only this service', helpValue: 'NAME'}),
    reveal: Flags.boolean({description: 'Show secrets'}),
    format: Flags.string({description: 'Output format', options: ['text', 'json'], default: 'text'}),
  }

  async run(): Promise<number> {
    const {flags, operands: names} = await this.input(Explain.flags)
    const result = explainProject({
      names,
      hostEnv: process.env,
      files: flags.file,
      envFiles: flags['env-file'],
      projectDirectory: flags['project-directory'],
      profiles: flags.profile,
      overrides: flags.env,
      service: flags.service,
      reveal: flags.reveal,
    })
    if (flags.format === 'json') print(toJson(result))
    else if (!result.errors) print(explanationText(result))
    if (!result.errors) return EXIT.clean
    tell(
      'Compose would refuse this project:',
      ...result.errors.map(({file, line, message}) => `  ${file === null ? '' : `${file}:${line}: `}${message}`),
    )
    return EXIT.found
  }
}
