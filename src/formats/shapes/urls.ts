// The slips that break the start of a URL. `redis:6379` is a host and a port, and `postgres:///db` names a socket.

const SCHEME = '(?:https?|wss?|postgres(?:ql)?|mysql|mongodb(?:\\+srv)?|rediss?|amqps?|smtps?)'

const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^https?:[a-z][\w.-]*(?::\d|\/|\.[a-z]|(?<=localhost)$)/, 'lacks the // after its scheme'],
  [new RegExp(`^${SCHEME}:/[\\w$]`), 'has one slash after its scheme'],
  [new RegExp(`^${SCHEME};?//\\w`), 'lacks the colon after its scheme'],
  [/^https?:\/\/\/\w/, 'has three slashes after its scheme'],
  [/^https?:\/\/https?:\/\//, 'has its scheme twice'],
  [/^(?:ht|htt{2}|h?ttt?(?<!htt))ps?:\/\//, 'has a misspelt scheme'],
  [/^:\/\/\w/, 'has no scheme'],
]

/** Starts like a URL, but not like a sound web address. */
const DOUBTFUL = /^(?!https?:\/\/(?!\/|http))[a-z+]{0,11}[:;/]/

/** What is wrong with a text that is plainly meant as a URL. */
export function urlSlipIn(text: string): string | undefined {
  if (!DOUBTFUL.test(text)) return undefined
  return SLIPS.find(([pattern]) => pattern.test(text))?.[1]
}
