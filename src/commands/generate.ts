import {Flags} from '@oclif/core'

import type {Target} from '../api'
import {generateOutputs} from '../edit/generate'
import {visibleLines} from '../formats/escape'
import {TARGETS} from '../generate/targets'
import {Refusal} from '../refusal'
import {EnvctlCommand, EXIT} from './base'
import {isTerminal, print, tell} from './terminal'

const STATUS = {
  written: 'Wrote FILE',
  unchanged: 'FILE is up to date',
  stale: 'FILE is stale. Run envctl generate.',
  rendered: '',
}

export class Generate extends EnvctlCommand {
  static override summary = 'Write compose entries, examples, docs and types from the manifests'
  static override description = `With no target, writes the outputs listed under generate: in envctl.yaml, or else compose.env.yaml. With a target, prints it unless --out or --into names a file.

Targets: ${TARGETS.map(({name}) => name).join(', ')}.`
  static override usage = 'generate [TARGET] [FLAGS]'
  static override strict = false
  static override flags = {
    check: Flags.boolean({description: 'Write nothing, and exit 1 if an output is stale'}),
    out: Flags.string({description: 'Write a whole file', helpValue: 'FILE'}),
    into: Flags.string({description: "Update envctl's part of a file of yours", helpValue: 'FILE'}),
    force: Flags.boolean({
      description: 'Replace a file that envctl did not write, or drop a literal that no manifest holds',
    }),
    stack: Flags.string({description: 'Only this stack', helpValue: 'ID'}),
    service: Flags.string({description: 'Only this service', helpValue: 'NAME'}),
    environment: Flags.string({description: 'Treat what this environment requires as required', helpValue: 'NAME'}),
    style: Flags.option({
      description: 'The form of new compose blocks (default: list)',
      options: ['list', 'map'] as const,
    })(),
  }

  async run(): Promise<number> {
    const {flags, operands} = await this.input(Generate.flags)
    if (operands.length > 1) throw new Refusal('generate takes one target. Name a file with --out or --into.')
    const {outputs, notes} = generateOutputs({...flags, target: operands[0] as Target | undefined})
    for (const {file, text, status} of outputs) {
      if (file === null) print(isTerminal('stdout') ? visibleLines(text) : text)
      else tell(STATUS[status].replace('FILE', () => file))
    }
    tell(...notes)
    return outputs.some(({status}) => status === 'stale') ? EXIT.found : EXIT.clean
  }
}
