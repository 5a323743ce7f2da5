import * as YAML from 'yaml'

import {writeYaml, yamlDocument} from '../formats/yaml/write'
import type {Declaration} from './declaration'

/** A manifest reads every scalar as text, so plain numbers and booleans need no quotes. */
function natural(text: string | undefined): string | number | boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true'
  return text !== undefined && /^(?:0|[1-9]\d{0,9})$/.test(text) ? Number(text) : text
}

/**
 * @param head The keys above `env`.
 * @param notes A comment to go above some of those keys.
 */
export function manifestText(
  head: Readonly<Record<string, unknown>>,
  env: readonly Declaration[],
  notes: Readonly<Record<string, string>> = {},
): string {
  const variables = env.map((declaration) => ({
    ...declaration,
    comments: undefined,
    default: natural(declaration.default),
    value: natural(declaration.value),
    example: natural(declaration.example),
  }))
  const document = yamlDocument({...head, env: env.length > 0 ? variables : undefined})
  const list = document.get('env')
  for (const [index, item] of (YAML.isSeq<YAML.Node>(list) ? list.items : []).entries()) {
    item.commentBefore = env[index]?.comments.map((line) => ` ${line}`).join('\n') || undefined
  }
  YAML.visit(document, {
    Pair(index, {key, value}, path) {
      if (!YAML.isScalar(key)) return
      if (YAML.isSeq(value) && (key.value === 'uses' || key.value === 'scope' || key.value === 'compose'))
        value.flow = true
      if (key.value === 'description' && YAML.isScalar(value) && String(value.value).includes('\n'))
        value.type = 'BLOCK_LITERAL'
      if (path.length > 2) return
      key.spaceBefore = index !== 0
      key.commentBefore = notes[String(key.value)]?.replace(/^/gm, ' ')
    },
  })
  return writeYaml(document)
}
