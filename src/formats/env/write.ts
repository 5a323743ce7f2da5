import {literalOf} from '../compose/interpolation'
import {withinLimits} from '../limits'
import {ambiguityOf} from './ambiguity'
import {readComposeEnv} from './compose-reader'
import {readDotenv} from './dotenv-reader'
import {DEFAULT_READERS} from './file'

/** The value as it must be typed for Compose and dotenv both to read it back; undefined if no form does that. */
export function quoteEnvValue(value: string): string | undefined {
  if (/^[\w./:@,+=%-]*$/.test(value)) return value
  const escaped = `"${value.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`
  const forms = /[\n\r]/.test(value) ? [escaped, `'${value}'`] : [`'${value}'`, escaped, value]
  return forms.find((form) => !form.includes('\0') && readsBack(form, value))
}

function readsBack(form: string, value: string): boolean {
  // The line below shows up a form that swallows what follows it.
  const text = `A=${form}\nB="b" # 'b'\n`
  const syntax = withinLimits(() => readComposeEnv(text))
  if (!('entries' in syntax) || syntax.problems.length > 0 || syntax.entries.length !== 2) return false
  const [entry] = syntax.entries
  return (
    entry?.value !== undefined &&
    literalOf(entry.value) === value &&
    readDotenv(text).get('A') === value &&
    !ambiguityOf(entry, {text, readers: DEFAULT_READERS, isKnown: () => false})
  )
}
