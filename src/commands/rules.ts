import {RULE_IDS} from '../contract/rule-ids'
import {Refusal} from '../refusal'
import {ruleList, ruleText} from '../report/rule-docs'
import {RULES} from '../rules'
import {defineCommand, EXIT} from './command'
import {noSuch} from './mistakes'
import {fitted, print, widthOf} from './terminal'

export const rules = defineCommand({
  summary: 'List the rules, or explain one',
  usage: 'rules [ID]',
  takesOperands: true,
  flags: {},

  run({operands}) {
    const texts = operands.map((id) => {
      const rule = RULES.find((known) => known.id === id)
      if (!rule) throw new Refusal(`${noSuch('rule', id, RULE_IDS)}envctl rules lists them all.`)
      return fitted(ruleText(rule, widthOf('stdout')), 'stdout')
    })
    print(texts.length > 0 ? texts.join('\n') : ruleList(RULES, widthOf('stdout')))
    return EXIT.clean
  },
})
