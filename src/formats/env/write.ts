import {literalOf, printTemplate, type Template} from '../compose/interpolation'
import {withinLimits} from '../limits'
import {disagreementOn} from './ambiguity'
import {applicationsIn} from './applications'
import {commonForm, suits} from './applications/quoting'
import {readComposeEnv} from './compose-reader'
import {readDotenv} from './dotenv-reader'
import type {Reader} from './entry'
import {DEFAULT_READERS} from './file'

/** The value as it must be typed for Compose and dotenv, or an application's `readers`, to read it back; undefined if no form does that. */
export function quoteEnvValue(value: string, readers: readonly Reader[] = []): string | undefined {
  const usual = usualForm(value)
  if (applicationsIn(readers).length === 0 || value.includes('\0')) return usual
  return usual !== undefined && suits(usual, value, readers) ? usual : commonForm(value, readers)
}

function usualForm(value: string): string | undefined {
  if (/^[\w./:@,+=%-]*$/.test(value)) return value
  const escaped = `"${value.replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`
  const forms = /[\n\r]/.test(value) ? [escaped, `'${value}'`] : [`'${value}'`, escaped, value]
  return forms.find((form) => !form.includes('\0') && readsBack(form, value))
}

/** A value with references in it, as it must be typed for Compose to read it back; undefined if no form does that. */
export function quoteEnvTemplate(template: Template, readers: readonly Reader[] = []): string | undefined {
  const literal = literalOf(template)
  if (literal !== undefined) return quoteEnvValue(literal, readers)
  const text = printTemplate(template)
  const forms = [/^[\w./:@,+=%?&${}-]*$/.test(text) ? text : [], `"${text.replace(/["\\]/g, '\\$&')}"`].flat()
  return forms.find((form) => {
    const syntax = withinLimits(() => readComposeEnv(`A=${form}\n`))
    const value = 'entries' in syntax && syntax.problems.length === 0 ? syntax.entries[0]?.value : undefined
    return value !== undefined && printTemplate(value) === text
  })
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
    !disagreementOn(entry, {text, readers: DEFAULT_READERS, isKnown: () => false})
  )
}
