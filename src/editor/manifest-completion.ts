// A manifest's keys and their values, from its schema.
import schema from '../contract/manifest.schema.json'

import {RULE_IDS} from '../contract/rule-ids'
import type {Facts} from '../facts/facts'
import {lineStart} from '../formats/text'
import {ITEM, keysAbove} from '../formats/yaml/outline'
import {basename} from '../paths'
import type {Choice} from './choice'

interface Schema {
  readonly $ref?: string
  readonly description?: string
  readonly type?: string | readonly string[]
  readonly enum?: readonly string[]
  readonly properties?: Readonly<Record<string, Schema>>
  readonly additionalProperties?: Schema | boolean
  readonly items?: Schema
  readonly then?: Schema
  readonly else?: Schema
}

const ROOT = schema as unknown as Schema & {readonly definitions: Readonly<Record<string, Schema>>}
const AS_VALUE = /([\w-]+):\s+["']?[\w.-]*$/

function resolved(node: Schema | undefined): Schema | undefined {
  return node?.$ref ? {...ROOT.definitions[basename(node.$ref)], description: node.description} : node
}

function below(node: Schema | undefined, key: string): Schema | undefined {
  if (key === ITEM) return resolved(node?.items ?? node?.then?.items)
  return resolved(
    node?.properties?.[key] ?? (typeof node?.additionalProperties === 'object' ? node.additionalProperties : undefined),
  )
}

/** @param names The project's variables. */
export function manifestChoices({contract}: Facts, text: string, offset: number, names: () => Choice[]): Choice[] {
  const key = AS_VALUE.exec(text.slice(lineStart(text, offset), offset))?.[1]
  const path = [...keysAbove(text, offset), ...(key ? [key] : [])]
  const node = path.reduce(below, ROOT)
  const last = path.findLast((one) => one !== ITEM)
  const values = (labels: readonly string[]): Choice[] => labels.map((label) => ({label, kind: 'value'}))
  if (last === 'gets' || last === 'keep' || last === 'required_if') return names()
  if (last === 'uses' || last === 'sidecar') return values(contract.manifests.map(({id}) => id.text))
  if (path.length === 1 && last === 'rules') return values(RULE_IDS)
  const listed = node?.enum ?? resolved(node?.else)?.enum
  if (listed) return values(listed)
  if (key) return [node?.type].flat().includes('boolean') ? values(['true', 'false']) : []
  return Object.entries(node?.properties ?? {})
    .filter(([name]) => name !== '$schema')
    .map(([label, {description}]) => ({label, kind: 'key', text: `${label}: `, documentation: description}))
}
