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

/** Where the names of a value's references are typed, found in their order from the value's start. */
export function placeReferences<R extends {readonly name: string}>(
  text: string,
  from: number,
  references: readonly R[],
): {reference: R; range: Range}[] {
  let end = from
  return references.map((reference) => {
    const {name} = reference
    for (let dollar = text.indexOf('$', end); dollar >= 0; dollar = text.indexOf('$', dollar + 1)) {
      const start = dollar + (text[dollar + 1] === '{' ? 2 : 1)
      if (text[dollar + 1] === '$') dollar++
      else if (
        text.startsWith(name, start) &&
        !/\w/.test(text.charAt(start + name.length)) &&
        text[dollar - 1] !== '\\'
      ) {
        end = start + name.length
        return {reference, range: {start, end}}
      }
    }
    // An escape can spell a name that is not typed as such.
    end = text.length
    return {reference, range: {start: from, end: from}}
  })
}
