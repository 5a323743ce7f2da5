import {readAnyYaml} from './full-reader'
import {readPlainYaml} from './plain-reader'
import type {YamlStream} from './tree'

export function readYaml(text: string): YamlStream {
  return readPlainYaml(text) ?? readAnyYaml(text)
}
