import type * as YAML from 'yaml'

import {loadYaml} from '../../libraries'
import type {YamlScalar} from './tree'

/** Characters that YAML 1.1 readers, Compose among them, reject or take for line breaks. */
const EXOTIC = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g
// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPES = /[\0-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/
/** What some YAML reader would turn into a number, a date, a boolean or a merge. */
const NOT_TEXT = /^(?:[-+.]*\d[\da-fox_.:+\-tz ]*|[-+]?\.(?:inf|nan)|[-+]?\._[\d_.]*|y|n|yes|no|on|off|=|<<)$/i

const OPTIONS = {lineWidth: 0, nullStr: '', flowCollectionPadding: false, doubleQuotedAsJSON: true} as const

/** Writes a document so that every YAML reader takes each string in it as that same string. */
export function writeYaml(document: YAML.Document): string {
  loadYaml().visit(document, {
    Scalar(_, scalar) {
      if (typeof scalar.value !== 'string') return
      const line = scalar.type === 'BLOCK_LITERAL' ? scalar.value.replaceAll('\n', '') : scalar.value
      if (NEEDS_ESCAPES.test(line) || (!scalar.type && NOT_TEXT.test(scalar.value))) scalar.type = 'QUOTE_DOUBLE'
    },
  })
  return document.toString(OPTIONS).replace(EXOTIC, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function yamlDocument(data: unknown): YAML.Document {
  return new (loadYaml().Document)(data, {aliasDuplicateObjects: false})
}

/** One string on one line, in the given style if that can carry it. */
export function writeScalar(text: string, style: YamlScalar['style'], inFlow: boolean): string {
  const scalar = new (loadYaml().Scalar)(text)
  if (style === 'single') scalar.type = 'QUOTE_SINGLE'
  else if (style === 'double' || (inFlow && /[,[\]{}:?]/.test(text))) scalar.type = 'QUOTE_DOUBLE'
  return writeYaml(yamlDocument([scalar])).slice('- '.length, -1)
}
