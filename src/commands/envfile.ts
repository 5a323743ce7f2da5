import {Flags} from '@oclif/core'

import {visible} from '../formats/escape'
import {makeEnvFile} from '../local/envfile'
import {listOf} from '../wording'
import {EnvctlCommand, EXIT} from './base'
import {print} from './terminal'

export class Envfile extends EnvctlCommand {
  static override summary = 'Create .env from the example, or add the keys that it lacks'
  static override description = 'It changes no value that is there, and lists the required ones still to fill in.'
  static override usage = 'envfile [FLAGS]'
  static override flags = {
    from: Flags.string({
      description: 'The file to copy from (default: the example, or else the template)',
      helpValue: 'FILE',
    }),
    out: Flags.string({description: 'The file to write (default: .env)', helpValue: 'FILE'}),
    force: Flags.boolean({description: 'Replace the file, and the values in it, with a fresh copy'}),
  }

  async run(): Promise<number> {
    const {flags} = await this.input(Envfile.flags)
    const {file, source, action, added, toFill} = makeEnvFile(flags)
    const done = {
      created: `Created ${file} from ${source}.`,
      replaced: `Replaced ${file} with a copy of ${source}.`,
      'topped up': `Added ${listOf(added, 'and', 20)} to ${file}.`,
      unchanged: `${file} already has every key of ${source}.`,
    }
    const lines = [
      done[action],
      ...(toFill.length > 0 ? ['Still to fill in:', ...toFill.map((name) => `  ${name}`)] : []),
    ]
    print(lines.map((line) => `${visible(line)}\n`).join(''))
    return EXIT.clean
  }
}
