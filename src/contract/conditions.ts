// What a `required_if` asks, and whether it holds.
import {expand} from '../formats/compose/interpolation'
import {withinLimits} from '../formats/limits'
import {looksLikeData} from '../formats/shapes/names'
import {listOf} from '../wording'
import {isSecretName, type Contract, type ServicePlan} from './contract'
import {inlineValue, referent} from './fixed-values'
import {defaultIn, type Condition, type Variable} from './manifest'
import {booleanOf} from './value-types'

/** The values that a condition is held against. */
export interface Situation {
  readonly contract: Contract
  /** It has no text where it is set to something unknown. */
  readonly valueOf: (name: string) => {readonly text?: string} | undefined
  readonly environment?: string
  readonly plan?: ServicePlan
}

/** Counts as set, and equals nothing that a manifest can list. */
const UNKNOWN = '\0'

export function isRequiredByCondition(variable: Variable, situation: Situation): boolean {
  return variable.requiredIf?.every((condition) => holds(condition, variable, situation)) ?? false
}

function holds({name, values}: Condition, from: Variable, situation: Situation): boolean {
  const {contract, plan} = situation
  const text = textOf(name.text, referent(contract, from, name.text, plan), situation) ?? ''
  if (!values) return text !== '' && booleanOf(text) !== false
  const isBoolean = contract.variables.get(name.text)?.some(({type}) => type === 'boolean')
  const meaning = (one: string): string | boolean => (isBoolean ? (booleanOf(one) ?? one) : one)
  return values.some((value) => meaning(value.text) === meaning(text))
}

/** What the application would get, with defaults and fixed values filled in. */
function textOf(name: string, variable: Variable | undefined, situation: Situation): string | undefined {
  const {contract, plan, valueOf, environment} = situation
  if (variable?.value) {
    const inputs = new Map<string, Variable | undefined>()
    const result = withinLimits(() => {
      const template = inlineValue(contract, variable, plan, (reference, input) => {
        inputs.set(reference.name, input)
        return reference
      })
      return expand(template, (other) => textOf(other, inputs.get(other), situation))
    })
    return 'text' in result ? result.text : UNKNOWN
  }
  const given = valueOf(name)
  const text = given && (given.text ?? UNKNOWN)
  const isSet = text !== undefined && (text !== '' || variable?.allowEmpty)
  return isSet ? text : ((variable && defaultIn(variable, environment)?.text) ?? text)
}

/** "STORAGE is s3 or gcs", to follow an "if". It shows no value of a secret. */
export function conditionText({requiredIf}: Variable, contract: Contract): string | undefined {
  const clause = ({name, values}: Condition): string => {
    if (!values) return `${name.text} is set`
    const texts = values.map(({text}) => text || 'empty')
    const isPrivate =
      isSecretName(contract, name.text) || texts.some((text) => looksLikeData(text) || /[\n\r]/.test(text))
    return `${name.text} ${isPrivate ? 'has a listed value' : `is ${listOf(texts, 'or', 12)}`}`
  }
  return requiredIf?.map(clause).join(' and ')
}
