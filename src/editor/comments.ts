// Where a line of comment can go, and change nothing else.
import type {Facts} from '../facts/facts'
import {languageOf, type Language} from '../formats/source/languages'
import {stretchesOf} from '../formats/source/lexer'
import {isShellScript} from '../formats/source/shell'
import {lineStart, type Range, type Span, type TextFile} from '../formats/text'
import type {Edit} from '../formats/yaml/edit'
import {readYaml} from '../formats/yaml/read'
import {itemsOf, pairsOf, type YamlNode} from '../formats/yaml/tree'

/** These lines count only at the very top of a file. */
const HEADING = /^(?:#!|#\s*(?:syntax|escape|check)\s*=|<\?php)/i
const WITH_MARKUP = /\.(?:[jt]sx|js|vue|svelte|astro|php)$/
/** A line after a tag, or one that starts with a tag or a brace, may be a page's text. */
const AFTER_TAG = /(?<![=-])>\s*$/
const MARKUP_LINE = /^\s*[<{]/
/** No lexer here knows where one ends. */
const HEREDOC = /<<[<~-]?\s?["']?[A-Za-z_]/

/** Above the line of a place, or of the statement that holds it. Undefined where it could become text, or break code. */
export function commentAbove({file, start}: Span, comment: string, facts: Facts): Edit | undefined {
  const language = languageOf(file.path)
  const whole = unbrokenIn(file, facts)
  const from = lineStart(file.text, whole?.find((one) => one.start <= start && start <= one.end)?.start ?? start)
  const isSafe = whole !== undefined || takesComment(file, from, language)
  if (!isSafe || file.text === '' || (from === 0 && HEADING.test(file.text))) return undefined
  const indent = /^[ \t]*/.exec(file.text.slice(from, start))?.[0] ?? ''
  const mark = language?.comments.some((pattern) => pattern.startsWith('//')) ? '//' : '#'
  return {start: from, end: from, text: `${indent}${mark} ${comment}\n`}
}

/** What no comment may split, in a file that is parsed in full. */
function unbrokenIn({path, text}: TextFile, {images, envFilesByPath}: Facts): readonly Range[] | undefined {
  if (/\.ya?ml$/.test(path)) return readYaml(text).documents.flatMap(scalarsBelow)
  const image = images.find(({dockerfile}) => dockerfile.file.path === path)
  return image?.dockerfile.instructions ?? envFilesByPath.get(path)?.statements
}

/** A block scalar ends with its line break, which is left out here. */
function scalarsBelow(node: YamlNode): Range[] {
  if (node.alias) return []
  if (node.kind === 'scalar') return [{start: node.start, end: node.end - 1}]
  const own = [...pairsOf(node)].filter(({merged}) => !merged).map(({value}) => value)
  return (node.kind === 'list' ? itemsOf(node) : own).flatMap(scalarsBelow)
}

function takesComment({path, text}: TextFile, from: number, language: Language | undefined): boolean {
  const above = text.slice(0, from)
  const last = above.trimEnd().slice(-200)
  if (last.endsWith('\\') || (!language?.isJavaScript && HEREDOC.test(above))) return false
  if (!language) return isShellScript(path, text) && !/["']/.test(above.replace(/\\.|"[^"]*"|'[^']*'|#.*/g, ''))
  if (WITH_MARKUP.test(path) && (AFTER_TAG.test(last) || MARKUP_LINE.test(text.slice(from)))) return false
  return !stretchesOf(text, language).some(({start, end}) => start < from && from <= end)
}
