import {conditionText} from '../contract/conditions'
import type {Contract} from '../contract/contract'
import type {Variable} from '../contract/manifest'

/** What a comment should say of a variable, past its description. */
export function remarksOn(variable: Variable, contract: Contract): string[] {
  const {required, requiredIf, devDefault, random} = variable
  return [
    ...(requiredIf && required !== true ? [`Required if ${conditionText(variable, contract)}.`] : []),
    ...(devDefault ? ['Production needs a value of its own.'] : []),
    ...(random ? [`envctl envfile fills it with a random value (${random.text}).`] : []),
  ]
}
