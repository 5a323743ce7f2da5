// Whether code does without a variable, told from the text around a read. The languages' idioms seldom clash, so one
// set of lists serves them all.
import {lineEnd, lineStart} from '../text'
import type {Call} from './calls'

/** A `bare` read gives nothing or an empty string if the variable is unset, and the code carries on with that. */
export type Need = 'optional' | 'required' | 'bare'

const re = String.raw
const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'))

const FAILS = re`(?:raise|throw|abort|panic!?|fail|die|bail!|(?:sys\.|os\.|System\.)?[eE]xit|\w+\.(?:Fatal|Panic)\w*)\b`
const FAILURE = anyOf(re`(?<![\w.])${FAILS}`, re`\breturn\b.{0,80}\b(?:errors\.New|Errorf|Err[A-Z(])`)
const FAILS_AFTER = anyOf(
  re`^(?:\.presence)?\s*(?:or|\|\||\?\?|\?:)\s*(?:${FAILS}|error\()`,
  re`^ *(?:\{|do\b)\s*(?:\|\w+\|\s*)?${FAILS}`,
  re`^\s*(?:\.(?:unwrap\(\)|expect\(|(?:with_)?context\(|map_err\(|orElseThrow)|\?[;.,)]|!!)`,
  re`^\s*\.unwrap_or_else\(\|\w*\|[\s{]*panic!`,
)
/** Calls that fail by themselves if they have no default. */
const STRICT = anyOf(
  re`environ\[$`,
  re`environ\.pop\($`,
  re`ENV\.fetch[( ]$`,
  re`fetch_env!\($`,
  re`(?<!option_)env!\($`,
)
const ONLY_ASKS = anyOf(re`\?\($`, re`LookupEnv\($`, re`option_env!\($`, re`::var(?:_os)?\($`, re`fetch_env\($`)
const NO_DEFAULT =
  /^(?:(?:cast|subcast|parse_default|multiline|engine|backend|validate|required)\s*[=:]|EnvironmentVariableTarget|(?:bool|int|str|float)$)/

/** What may stand between a read and its test: `.lower()`, `&.strip`, or the bracket of `int(…)`. */
const CHAIN = re`(?:\s{0,40}\)|[&?]?\.\w+(?:\(\))?){0,4}`
const TESTED_AFTER = anyOf(
  re`^${CHAIN}\s{0,80}(?:(?:or|and|is|in|not in)\b|\|\||&&|\?|[!=]=|=~)`,
  re`^${CHAIN}\.(?:to_i|to_s|presence|equals\w*|Equals|orElse\w*|isEmpty|isNullOr\w+)\b`,
  re`^&\.`,
)
const TESTED_BEFORE = anyOf(
  re`(?:\b(?:if|elif|elsif|unless|while|not|and|or|case|switch|when|match|assert)|[!=]=|&&|\|\||\?\?|!)[\s(]{0,40}(?:(?:len|int|str|strtolower|strings\.\w+)\()?$`,
  re`\b(?:bool|isset|empty|is_null|filter_var|cast|ofNullable|IsNullOr\w+|TryParse|ParseBool|cmp\.Or|[eE]quals\w*|EqualFold|is(?:Not)?(?:Blank|Empty))\(\s{0,40}$`,
  re`\(bool\) ?$`,
)
/** The read is itself the default of something else. */
const IS_FALLBACK = anyOf(
  re`(?:env|environ\.get|ENV\.fetch)\(\s*["']\w+["'],\s*$`,
  re`\b(?:default|fallback)["']? ?(?:=>?|:) ?$`,
)
const ASSIGNMENT =
  /([$@]?[A-Za-z_][\w.]{0,60})(?:, (\w+))?(?:: [\w |[\].?]{1,40})? {0,20}:?= {0,20}\(?\s{0,40}(?:[\w.]{1,30}\(){0,2}$/
const MISSING_BEFORE =
  /(?:\b(?:not|unless)|!|(?<!!|!string\.|!String\.)\b(?:empty|is_null|IsNullOr\w+))[ (]{0,3}(?:isset\()?$/
const MISSING_AFTER =
  /^\)? ?(?:===? ?(?:""|''|nil|null|None|false|0)|is None|is null|\.(?:nil|blank|empty)\?|\.isEmpty|\.isNullOr)/
const EMPTY = /^(?:default ?= ?)?(?:""|''|None|nil|null)$/
const REACH = 3000

export function needOf(text: string, call: Call, isStrict = STRICT.test(call.callee)): Need {
  const before = text.slice(Math.max(0, call.start - 120), call.start)
  const after = text.slice(call.end, call.end + 160)
  if (FAILS_AFTER.test(after) || call.args.some((one) => /^required\s*[=:]\s*true$/i.test(one))) return 'required'
  const [, variable, flag] = ASSIGNMENT.exec(before) ?? []
  const later = (): Need | undefined =>
    [flag, variable].flatMap((name) => (name && needOfVariable(text, name, call.end)) || [])[0]
  if (givesDefault(call))
    return EMPTY.test(call.args[1] ?? '') && !TESTED_AFTER.test(after) && later() === 'required'
      ? 'required'
      : 'optional'
  if (isStrict) return /^ *(?:\{|do\b|if\b)/.test(after) || isCaught(text, call) ? 'optional' : 'required'
  if (failsIfMissing(text, call.start, call.end)) return 'required'
  if (TESTED_AFTER.test(after) || TESTED_BEFORE.test(before) || IS_FALLBACK.test(before)) return 'optional'
  return later() ?? (ONLY_ASKS.test(call.callee) ? 'optional' : 'bare')
}

function givesDefault({args}: Call): boolean {
  return args.slice(1).some((argument) => !NO_DEFAULT.test(argument))
}

function isCaught(text: string, {start, end}: Call): boolean {
  const handler = /\bexcept \(?(?:KeyError|ImproperlyConfigured)\b.*\n(.*)/.exec(text.slice(end, end + 300))
  return /\btry:\s/.test(text.slice(Math.max(0, start - 200), start)) && !!handler && !FAILURE.test(handler[1] ?? '')
}

/** What the first test of a variable, after it got the value, says. */
function needOfVariable(text: string, name: string, from: number): Need | undefined {
  if (name === '_') return undefined
  const rest = text.slice(from, from + REACH)
  for (let at = rest.indexOf(name); at >= 0; at = rest.indexOf(name, at + name.length)) {
    const end = at + name.length
    if (/\w/.test(rest.charAt(at - 1) + rest.charAt(end))) continue
    if (failsIfMissing(text, from + at, from + end)) return 'required'
    const after = rest.slice(end, end + 80)
    if (TESTED_AFTER.test(after) || TESTED_BEFORE.test(rest.slice(Math.max(0, at - 40), at))) return 'optional'
    if (name === 'ok' || after.startsWith(' {')) return 'optional'
  }
  return undefined
}

/** Whether this is a test for a missing value whose branch gives up. */
function failsIfMissing(text: string, start: number, end: number): boolean {
  const near = text.slice(Math.max(0, start - 200), start)
  const before = near.slice(lineStart(near, near.length))
  if (/^\s*assert $/.test(before)) return true
  if (!MISSING_BEFORE.test(before) && !MISSING_AFTER.test(text.slice(end, end + 30))) return false
  const rest = text.slice(end, end + 400)
  const line = before + rest.slice(0, lineEnd(rest, 0))
  // With another condition, the variable is needed only sometimes.
  if (/ and |&&/.test(line)) return false
  const indent = before.search(/\S|$/)
  const lines = rest.split('\n').slice(1, 6)
  const last = lines.findIndex((one) => one.search(/[^\s{]/) <= indent && one.trim() !== '{')
  return [line, ...(last < 0 ? lines : lines.slice(0, last))].some((one) => FAILURE.test(one))
}
