// The classes of a Python file, as far as pydantic-settings cares.
import type {SyntaxNode} from '@lezer/common'

import {loadPythonParser} from '../../libraries'
import type {Named} from './code-reads'

export interface PythonField extends Named {
  /** The words of its annotation. */
  readonly types: readonly string[]
  readonly aliases: readonly Named[]
  readonly hasDefault: boolean
}

export interface PythonClass {
  readonly name: string
  readonly bases: readonly string[]
  /** The source text of each option, as in `env_prefix` → `"APP_"`. */
  readonly options: ReadonlyMap<string, string>
  readonly fields: readonly PythonField[]
}

type Pairs = Map<string, SyntaxNode>

export function pythonClassesIn(text: string): PythonClass[] {
  const classes: PythonClass[] = []
  loadPythonParser()
    .parser.parse(text)
    .iterate({
      enter({name, node}) {
        if (name === 'ClassDefinition') classes.push(classOf(text, node))
        return name !== 'AssignStatement'
      },
    })
  return classes
}

function sourceOf(text: string, node: SyntaxNode | null | undefined): string {
  return node ? text.slice(node.from, node.to) : ''
}

function classOf(text: string, node: SyntaxNode): PythonClass {
  const header = node.getChild('ArgList')
  const body = node.getChild('Body')
  const statements = body?.getChildren('AssignStatement') ?? []
  const inner = body?.getChildren('ClassDefinition').find((one) => nameOf(text, one) === 'Config')
  const config = statements.find((one) => nameOf(text, one) === 'model_config')?.lastChild
  const pairs = [
    ...(inner?.getChild('Body')?.getChildren('AssignStatement') ?? []).map(
      (one) => [nameOf(text, one), one.lastChild] as const,
    ),
    ...pairsIn(text, config?.getChild('ArgList') ?? config),
    ...pairsIn(text, header),
  ]
  return {
    name: nameOf(text, node),
    bases: sourceOf(text, header).match(/\w+(?=\s*[,)[])/g) ?? [],
    options: new Map(pairs.map(([key, value]) => [key, sourceOf(text, value)])),
    fields: statements.flatMap((one) => fieldOf(text, one) ?? []),
  }
}

function nameOf(text: string, node: SyntaxNode): string {
  return sourceOf(text, node.getChild('VariableName'))
}

/** Keyword arguments, or the entries of a dictionary. */
function pairsIn(text: string, list: SyntaxNode | null | undefined): Pairs {
  const signs = [...(list?.getChildren('AssignOp') ?? []), ...(list?.getChildren(':') ?? [])]
  return new Map(
    signs.flatMap(({prevSibling, nextSibling}) =>
      nextSibling ? [[sourceOf(text, prevSibling).replace(/["']/g, ''), nextSibling] as const] : [],
    ),
  )
}

function fieldOf(text: string, statement: SyntaxNode): PythonField | undefined {
  const target = statement.firstChild
  const name = sourceOf(text, target)
  const annotation = statement.getChild('TypeDef')
  const types: string[] = sourceOf(text, annotation).match(/\w+/g) ?? []
  if (target?.name !== 'VariableName' || /^_|^model_config$/.test(name) || types.includes('ClassVar')) return undefined
  const value = statement.getChild('AssignOp')?.nextSibling
  const calls = [value, ...descendants(annotation, 'CallExpression')]
    .filter((one) => /^(?:\w+\.)?Field\(/.test(sourceOf(text, one)))
    .map((one) => one?.getChild('ArgList'))
  const pairs: Pairs = new Map(calls.flatMap((one) => [...pairsIn(text, one)]))
  const isField = /^(?:\w+\.)?Field\(/.test(sourceOf(text, value))
  const given = isField ? /^\(\s*(?!\s|\.\.\.|\)|#|\w+\s*=)/.test(sourceOf(text, calls[0])) : Boolean(value)
  const fallback = pairs.get('default') ?? pairs.get('default_factory')
  const alias = pairs.get('env') ?? pairs.get('validation_alias') ?? pairs.get('alias')
  const aliases = stringsIn(text, alias)
  // An alias that is computed hides the name.
  if (alias && aliases.length === 0) return undefined
  // Version 1 takes an optional field with no value as None.
  const mayBeNone = !value && (types.includes('Optional') || types.includes('None'))
  const hasDefault = given || mayBeNone || (fallback !== undefined && fallback.name !== 'Ellipsis')
  return {name, start: target.from, end: target.to, types, aliases, hasDefault}
}

function stringsIn(text: string, node: SyntaxNode | undefined): Named[] {
  return descendants(node, 'String')
    .filter(({parent, prevSibling}) => prevSibling?.name === '(' || sourceOf(text, parent?.prevSibling) !== 'AliasPath')
    .map(({from, to}) => ({name: text.slice(from + 1, to - 1), start: from + 1, end: to - 1}))
    .filter(({name}) => /^[A-Za-z_]\w*$/.test(name))
}

function descendants(node: SyntaxNode | null | undefined, type: string): SyntaxNode[] {
  const found: SyntaxNode[] = []
  node?.cursor().iterate((one) => {
    if (one.name === type) found.push(one.node)
  })
  return found
}
