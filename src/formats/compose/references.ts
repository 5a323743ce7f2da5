import {isConventionalName, looksLikeData} from '../shapes/names'
import type {Range} from '../text'
import type {YamlScalar} from '../yaml/tree'
import type {Reference, Template} from './interpolation'

/** A reference in a compose file, and where its name is typed. */
export interface ComposeReference extends Range {
  readonly reference: Reference
  readonly scalar: YamlScalar
  /** It stands in another's fallback or replacement, where it may never be looked at. */
  readonly outer?: Reference
  /** A `$` inside a password or a hash, more likely than not: unless the name is known, it is never shown. */
  readonly accidental: boolean
}

/** Maps offsets of a `$` in a scalar's text to the file. Quoting and folding move them, but keep their order. */
export function dollarLocator(text: string, scalar: YamlScalar): (offset: number) => number {
  let inScalar = -1
  let inFile = scalar.start - 1
  return (offset) => {
    while (inScalar < offset && inFile < scalar.end) {
      inScalar = scalar.text.indexOf('$', inScalar + 1)
      inFile = text.indexOf('$', inFile + 1)
      if (inScalar < 0 || inFile < 0) inFile = scalar.end
    }
    return inFile < scalar.end ? inFile : scalar.start
  }
}

export function locateReferences(text: string, scalar: YamlScalar, template: Template): ComposeReference[] {
  const found: ComposeReference[] = []
  const locate = dollarLocator(text, scalar)
  const visit = (parts: Template, outer?: Reference): void => {
    for (const reference of parts) {
      if (typeof reference === 'string' || reference.kind === 'malformed') continue
      const sigil = reference.braced ? 2 : 1
      const start = locate(reference.offset - sigil) + sigil
      const accidental = !reference.braced && isAccidental(scalar.text, reference)
      found.push({start, end: start + reference.name.length, reference, scalar, outer, accidental})
      visit(reference.argument, reference)
    }
  }
  visit(template)
  return found
}

function isAccidental(text: string, {name, offset}: Reference): boolean {
  const before = text.slice(Math.max(0, offset - 40), offset - 1)
  if (isConventionalName(name))
    return /[A-Za-z\d]$/.test(before) && !name.includes('_') && !/(?:\$\w+|-\w|\bv)$/.test(before)
  return looksLikeData(name) || /[^\s=:/"'(-]$/.test(before) || /[^\s:/"');]/.test(text.charAt(offset + name.length))
}
