// The struct types of a Go file, with the tags of their fields.
import type {SyntaxNode} from '@lezer/common'

import {loadGoParser} from '../../libraries'
import type {Named} from './code-reads'

export interface GoField extends Named {
  /** Without its package. */
  readonly type: string
  readonly isEmbedded: boolean
  /** The value of each tag, and where that stands. */
  readonly tags: ReadonlyMap<string, Named>
  /** Of a struct that is written in place. */
  readonly fields?: readonly GoField[]
}

export interface GoStruct {
  /** Of the type, or of the variable if the type has none. */
  readonly name: string
  readonly fields: readonly GoField[]
}

const TAG = /(?<![\w-])([\w-]+):"([^"]*)"/g

export function goStructsIn(text: string): GoStruct[] {
  const structs: GoStruct[] = []
  loadGoParser()
    .parser.parse(text)
    .iterate({
      enter({name, node}) {
        if (name !== 'StructType') return true
        const named = node.parent?.getChild('DefName')
        structs.push({name: named ? text.slice(named.from, named.to) : '', fields: fieldsOf(text, node)})
        return false
      },
    })
  return structs
}

function fieldsOf(text: string, struct: SyntaxNode): GoField[] {
  return (struct.getChild('StructBody')?.getChildren('FieldDecl') ?? []).flatMap((field) => {
    const tag = field.getChild('String')
    const type = (tag ? tag.prevSibling : field.lastChild) ?? field
    const inner = field.getChild('StructType')
    const names = field.getChildren('FieldName')
    return (names.length > 0 ? names : [type]).map(({from, to}) => ({
      name: text.slice(from, to).replace(/^.*[*.]/, ''),
      start: from,
      end: to,
      type: inner ? '' : text.slice(type.from, type.to).replace(/^\*?(?:\w+\.)?/, ''),
      isEmbedded: names.length === 0,
      tags: tagsOf(text, tag),
      fields: inner ? fieldsOf(text, inner) : undefined,
    }))
  })
}

function tagsOf(text: string, tag: SyntaxNode | null): Map<string, Named> {
  const matches = tag ? [...text.slice(tag.from, tag.to).matchAll(TAG)] : []
  return new Map(
    matches.map(({1: key = '', 2: name = '', index}) => {
      const start = (tag?.from ?? 0) + index + key.length + 2
      return [key, {name, start, end: start + name.length}]
    }),
  )
}
