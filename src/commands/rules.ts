import {RULE_IDS} from '../contract/rule-ids'
import {Refusal} from '../refusal'
import {ruleList, ruleText} from '../report/rule-docs'
import {RULES} from '../rules'
import {didYouMean} from '../wording'
import {EnvctlCommand, EXIT} from './base'
import {print} from './terminal'

export class Rules extends EnvctlCommand {
  static override summary = 'List the rules, or explain one'
  static override usage = 'rules [ID]'
  static override strict = false

  async run(): Promise<number> {
    const {operands} = await this.input({})
    const texts = operands.map((id) => {
      const rule = RULES.find((known) => known.id === id)
      if (!rule) throw new Refusal(`There is no rule "${id}". ${didYouMean(id, RULE_IDS)}envctl rules lists them all.`)
      return ruleText(rule)
    })
    print(texts.length > 0 ? texts.join('\n') : ruleList(RULES))
    return EXIT.clean
  }
}
