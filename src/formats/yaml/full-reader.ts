import type * as YAML from 'yaml'

import {loadYaml} from '../../libraries'
import {MAX_DEPTH, tooDeep} from '../limits'
import type {Range} from '../text'
import {treeBuilder, type TreeBuilder} from './builder'
import {blameNoBreakSpace} from './no-break-space'
import type {YamlNode, YamlPair, YamlScalar, YamlStream} from './tree'

const QUOTE_IT =
  'Put quotes around a value that has ": " or " #" in it, starts with punctuation, or has brackets inside {} or [].'
const ALIGN_IT = 'Line it up with the other entries of its block.'

// The library's own messages quote the input, so only its error codes are used.
const ERRORS: Partial<Record<YAML.ErrorCode, readonly [cause: string, hint: string]>> = {
  TAB_AS_INDENT: ['a tab is used for indentation', 'Indent with spaces.'],
  BAD_INDENT: ['the indentation is wrong, or a bracket is not closed', ALIGN_IT],
  BAD_DQ_ESCAPE: ['a backslash in double quotes starts no escape', 'Use single quotes, or double the backslash.'],
  BAD_SCALAR_START: ['a value without quotes starts with a reserved character', QUOTE_IT],
  BLOCK_AS_IMPLICIT_KEY: ['a value has ": " in it, or the next line is indented too far', QUOTE_IT],
  MISSING_CHAR: [
    'a closing quote, a bracket, a colon or a "-" is missing',
    'Complete the entry, or line it up with its block.',
  ],
  MULTILINE_IMPLICIT_KEY: ['a key has no colon, or is indented wrongly', ALIGN_IT],
}

const STYLES = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_FOLDED: 'block',
  BLOCK_LITERAL: 'block',
} as const

/** Reads as much of a YAML text as it can. Of the parser's errors only the first is kept: the rest follow from it. */
export function readAnyYaml(text: string): YamlStream {
  const builder = treeBuilder()
  // The library's check for repeated keys takes quadratic time; the builder has its own.
  const composer = new (loadYaml().Composer)({schema: 'failsafe', uniqueKeys: false, prettyErrors: false})
  const documents = [...composer.compose(shallowTokens(text))]

  const error = documents.find((document) => document.errors.length > 0)?.errors[0]
  if (error) {
    const [cause, hint] = ERRORS[error.code] ?? ['something unexpected stands here', QUOTE_IT]
    const start = openingQuote(documents, error) ?? error.pos[0]
    builder.problem({start, end: start}, `This is not valid YAML: ${cause}`, hint)
  }
  const {problems, ...stream} = builder.finish(
    documents.map(({contents, range}) => convert(contents, range[0], builder, 0)),
  )
  return {...stream, problems: error ? problems.slice(0, 1).map((one) => blameNoBreakSpace(text, one)) : problems}
}

/** Stops at the depth limit, before the parser has spent time and memory on the rest. */
function* shallowTokens(text: string): Generator<YAML.CST.Token> {
  const {Lexer, Parser} = loadYaml()
  const parser = new Parser()
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme)
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(parser.offset)
  }
  yield* parser.end()
}

/** The library reports a quote that never closes where the scalar gives out, which may be far below. */
function openingQuote(documents: readonly YAML.Document[], error: YAML.YAMLError): number | undefined {
  let start: number | undefined
  if (error.code !== 'MISSING_CHAR') return undefined
  for (const document of documents) {
    loadYaml().visit(document, {
      Scalar(_, {type, range}) {
        if (type?.startsWith('QUOTE') && range?.[1] === error.pos[0]) start = range[0]
      },
    })
  }
  return start
}

function convert(node: YAML.ParsedNode | null, absentAt: number, builder: TreeBuilder, depth: number): YamlNode {
  if (!node) return {kind: 'scalar', start: absentAt, end: absentAt, text: '', style: 'plain'}
  const range = {start: node.range[0], end: node.range[1]}
  const {isAlias, isScalar} = loadYaml()
  if (isAlias(node)) return builder.alias(node.source, range)

  const bare = isScalar(node) ? convertScalar(node, range) : convertCollection(node, range, builder, depth + 1)
  const converted = node.tag ? {...bare, tag: node.tag} : bare
  if (node.anchor) builder.anchor(node.anchor, converted)
  return converted
}

function convertScalar(node: YAML.Scalar.Parsed, range: Range): YamlScalar {
  return {kind: 'scalar', ...range, text: node.source, style: STYLES[node.type ?? 'PLAIN']}
}

function convertCollection(
  node: YAML.YAMLMap.Parsed | YAML.YAMLSeq.Parsed,
  range: Range,
  builder: TreeBuilder,
  depth: number,
): YamlNode {
  if (depth > MAX_DEPTH) throw tooDeep(range.start)
  const flow = node.flow === true
  // A block's own range takes in the comments after it; ours ends with its last value.
  const upTo = (last: YamlNode | undefined): Range =>
    flow || !last ? range : {...range, end: (last.alias ?? last).end}

  const {isPair, isSeq} = loadYaml()
  if (isSeq(node)) {
    const items = node.items.map((item) => convert(isPair(item) ? null : item, range.start, builder, depth))
    return builder.list(upTo(items.at(-1)), flow, items)
  }
  const pairs: YamlPair[] = []
  for (const item of node.items) {
    const key = convert(item.key, range.start, builder, depth)
    const value = convert(item.value, key.end, builder, depth)
    if (key.kind === 'scalar') pairs.push({key, value})
    else builder.problem(key, 'A key must be text, not a list or a mapping', QUOTE_IT)
  }
  return builder.map(upTo(pairs.at(-1)?.value), flow, pairs)
}
