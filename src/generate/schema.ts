import manifestSchema from '../contract/manifest.schema.json'
import type {TargetDefinition} from './target'

export const schema: TargetDefinition = {name: 'schema', render: schemaText}

export function schemaText(): string {
  return `${JSON.stringify(manifestSchema, undefined, 2)}\n`
}
