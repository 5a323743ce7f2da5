// The parser takes over a millisecond for each kilobyte, so it gets only the expression around a read.
import type {SyntaxNode} from '@lezer/common'

import {once} from '../../../collections'
import {loadJavaScriptParser} from '../../../libraries'
import type {Range} from '../../text'
import {endsStatement, expressionAt, openerOf, type Code} from './code'

export interface Syntax {
  readonly node: SyntaxNode
  /** Where the parsed piece starts in the file. */
  readonly offset: number
}

const MAX_SIDE = 600
const parser = once(() => loadJavaScriptParser().parser.configure({dialect: 'ts'}))

function pieceStart(code: Code, offset: number): number {
  const {bare} = code
  for (let at = offset - 1; at >= 0 && offset - at < MAX_SIDE; at--) {
    const char = bare.charAt(at)
    if (char === ')' || char === ']') at = openerOf(code, at)
    else if (';,{}'.includes(char) || (char === '\n' && endsStatement(bare, at))) return at + 1
  }
  return offset < MAX_SIDE ? 0 : offset
}

/** The smallest node that covers this range. The parser recovers from any error. */
export function syntaxAt(code: Code, {start, end}: Range): Syntax {
  const offset = pieceStart(code, start)
  const near = {text: '', bare: code.bare.slice(offset, end + MAX_SIDE)}
  const piece = near.bare
    .slice(0, Math.max(end - offset, expressionAt(near, 0).end))
    .replace(/"+/g, (string) => '0'.repeat(string.length))
    .replace(/^(\s*)else\b/, '$1    ')
    .replace(/\)\s*\{[^]*/, (block, at: number) => (at < end - offset - 1 ? block : '){}'))
  let node = parser()
    .parse(piece)
    .resolveInner(start - offset, 1)
  while (node.parent && node.to < end - offset) node = node.parent
  return {node, offset}
}
