// Whether code can do without a value, told by what it does with it.
import type {SyntaxNode} from '@lezer/common'

import {wordSet} from '../../name-list'
import {wordRanges, type Range} from '../../text'
import {afterSpace, bareOf, expressionAt, groupEnd, type Code} from './code'
import {syntaxAt} from './syntax'

/** `required` is a test that stops the program. A `passed` value is handed on as it is, as a property or a result. */
export type Need = 'optional' | 'required' | 'passed' | 'unknown'

const CONVERTERS = wordSet('Number String parseInt parseFloat Number.parseInt Number.parseFloat')
const TOLERANT_CALL = /optional|bool|default|fallback|truthy|enabled|flag|\.(?:includes|has|test)$|^is[A-Z]/i
const DEMANDING_CALL = /^(?:assert|invariant|require|ensure|must)/
const FAILURE = /^\s*(?:\(\(\) => \{\s*throw\b|(?:throw|fail|panic|raise|missing|required|die|fatal)\w*\()/
const STOPS = /\bthrow\b|\bexit\((?!0)/
/** The commonest uses need no parser. */
const PLAINLY_OPTIONAL =
  /^\s*(?:(?:\|\||\?\?)\s*(?:["\d[]|true|false|null|undefined)|\?[.\s]|(?:\|\||\?\?)=|===?\s*"{3})/
const PLAINLY_PASSED = /(?:[\w"]:|\breturn)\s*$/
/** How many uses of a local variable are looked at. */
const MAX_USES = 4
/** Past this many pieces of one file, the text search alone decides. */
const MAX_PARSES = 500
const parses = new WeakMap<Code, number>()

export function strongest(needs: readonly Need[]): Need {
  return (['required', 'optional', 'unknown'] as const).find((need) => needs.includes(need)) ?? 'passed'
}

/** Of the expression in this range. */
export function needAt(code: Code, range: Range, follows = true): Need {
  const after = code.bare.slice(range.end, range.end + 80)
  if (PLAINLY_OPTIONAL.test(after)) return 'optional'
  if (
    /^!?(?:[,;]|\s*\}| as\s+\|)/.test(after) &&
    PLAINLY_PASSED.test(code.bare.slice(Math.max(0, range.start - 40), range.start))
  )
    return after.startsWith('!') ? 'unknown' : 'passed'
  const count = parses.get(code) ?? 0
  if (count >= MAX_PARSES) return 'unknown'
  parses.set(code, count + 1)
  const {node, offset} = syntaxAt(code, range)
  return needOf(node, {code, offset, follows})
}

/** Of a local variable, by its first uses after this place. */
export function needOfVariable(code: Code, {start, end}: Range): Need {
  const uses = wordRanges(code.bare, code.bare.slice(start, end)).filter(
    (use) => use.start > end && code.bare[use.start - 1] !== '.' && code.bare[use.end] !== ':',
  )
  for (const use of uses.slice(0, MAX_USES)) {
    const need = needAt(code, use, false)
    if (need === 'optional' || need === 'required') return need
  }
  return 'unknown'
}

interface Piece {
  readonly code: Code
  readonly offset: number
  /** A value is followed into one variable, and no further. */
  readonly follows: boolean
}

const rangeOf = (node: SyntaxNode, {offset}: Piece): Range => ({start: offset + node.from, end: offset + node.to})
const textOf = (node: SyntaxNode | null | undefined, piece: Piece): string =>
  node ? bareOf(piece.code, rangeOf(node, piece)) : ''
const operatorOf = (node: SyntaxNode, piece: Piece): string => textOf(node.firstChild?.nextSibling, piece)

function needOf(node: SyntaxNode, piece: Piece): Need {
  const {parent} = node
  switch (parent?.name) {
    case 'IfStatement':
    case 'SwitchStatement':
    case 'ConditionalExpression':
      return 'optional'
    case 'ParenthesizedExpression':
    case 'PostfixExpression':
      return needOf(parent, piece)
    case 'UnaryExpression':
      if (textOf(parent, piece).startsWith('!')) return needOfAbsence(parent, piece)
      return needOf(parent, piece)
    case 'BinaryExpression':
      return needOfOperand(node, parent, piece)
    case 'MemberExpression':
      return operatorOf(parent, piece) === '?.' ? 'optional' : 'unknown'
    case 'ArgList':
      return parent.parent ? needOfArgument(node, parent.parent, piece) : 'unknown'
    case 'VariableDeclaration': {
      const variable = parent.getChild('VariableDefinition')
      return variable && piece.follows ? needOfVariable(piece.code, rangeOf(variable, piece)) : 'unknown'
    }
    default:
      return 'unknown'
  }
}

function needOfOperand(node: SyntaxNode, whole: SyntaxNode, piece: Piece): Need {
  const operator = operatorOf(whole, piece)
  const rest = piece.code.bare.slice(piece.offset + (whole.lastChild?.from ?? 0)).slice(0, 80)
  if (operator === '||' || operator === '??')
    return node.from === whole.from && FAILURE.test(rest) ? 'required' : 'optional'
  if (/^===?$/.test(operator) && /^(?:undefined|null|""(?!"))/.test(rest)) return needOfAbsence(whole, piece)
  return /^(?:&&|[=!<>])/.test(operator) ? 'optional' : needOf(whole, piece)
}

/** A test for absence makes a value optional, unless that alone stops the program. */
function needOfAbsence(test: SyntaxNode, piece: Piece): Need {
  const {parent} = test
  if (parent?.name === 'ParenthesizedExpression' || (parent && operatorOf(parent, piece) === '||'))
    return needOfAbsence(parent, piece)
  if (parent?.name !== 'IfStatement') return 'optional'
  const {code} = piece
  const start = afterSpace(code, piece.offset + test.to)
  const end = code.bare[start] === '{' ? groupEnd(code, start) : expressionAt(code, start).end
  const body = code.bare.slice(start, end)
  return STOPS.test(body) && !/\b(?:if|return)\b/.test(body) ? 'required' : 'optional'
}

function needOfArgument(node: SyntaxNode, call: SyntaxNode, piece: Piece): Need {
  const callee = textOf(call.firstChild, piece)
  if (CONVERTERS.has(callee)) return needOf(call, piece)
  if (DEMANDING_CALL.test(callee)) return 'required'
  const next = textOf(node.nextSibling?.nextSibling, piece)
  const hasFallback = /^(?:\d|true$|false$|\w*DEFAULT)/.test(next)
  return hasFallback || TOLERANT_CALL.test(callee) || needOf(call, piece) === 'optional' ? 'optional' : 'unknown'
}
