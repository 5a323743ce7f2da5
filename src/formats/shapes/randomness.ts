import {wordSet} from '../name-list'

/** For each letter, those that commonly follow it in English words and technical names. */
const FOLLOWERS =
  'abcdfgiklmnprstuvwxyz baeilorsuy cacehiklorstuy dadegimorsuvy eabcdefgilmnpqrstvwxy faefilortuy gaeghilnorsu ' +
  'haeimortuy iabcdefgklmnoprstvxz jaeosu kaeisy labdefilopstuvy mabeimopsuy nacdefgiknostuvy oabcdefgiklmnoprstuvwxy ' +
  'paehiloprstuy qlu rabcdefgiklmnoprstuvy sacehiklmopqstuwy tacehilmoprstuwy uabcdefgilmnprst vaeio waehinors xaceipt ' +
  'yeimnopst zaeio'
const COMMON = new Map(FOLLOWERS.split(' ').map((group) => [group.charAt(0), group.slice(1)]))
const SHORT_WORDS = wordSet('my db is in to of key dev app api not for the jwt use pwd sql aws url web new top foo bar')

export const SHORTEST_RANDOM = 12

function isWord(run: string): boolean {
  if (run.length < 4) return SHORT_WORDS.has(run.toLowerCase())
  const lower = run.toLowerCase()
  let odd = 0
  for (let at = 1; at < lower.length; at++) if (!COMMON.get(lower.charAt(at - 1))?.includes(lower.charAt(at))) odd++
  return odd <= Math.floor((lower.length - 1) / 5) && /[aeiouy]/.test(lower)
}

/** The share of characters that repeat the one before them, or count on from it. */
function sequenceShare(text: string): number {
  let steps = 0
  for (let at = 1; at < text.length; at++) {
    const step = text.charCodeAt(at) - text.charCodeAt(at - 1)
    if (step === 0 || step === 1) steps++
  }
  return steps / text.length
}

/** Whether a generator, rather than a person, seems to have made the text. */
export function looksRandom(whole: string, minLength = SHORTEST_RANDOM): boolean {
  const text = whole.slice(0, 256)
  if (text.length < minLength || /\s/.test(text)) return false
  if (new Set(text).size < Math.min(8, minLength - 1) || sequenceShare(text) > 0.5) return false
  if (/^[\da-f-]{20,}$/i.test(text)) return true
  if (/^[A-Za-z][a-z_@-]{1,20}123\d{0,3}!?$/.test(text)) return false

  let worded = 0
  let total = 0
  for (const run of text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []) {
    // People add a year, or count up from 1.
    if (/^\d/.test(run) ? /^(?:20[12]\d|0?123\d*)$/.test(run) : isWord(run)) worded += run.length
    total += run.length
  }
  const plain = text.replace(/[@013$]/g, (char) => 'aoies'.charAt('@013$'.indexOf(char)))
  if (/passwor|secret/i.test(plain) && total - worded < 16) return false
  return total >= minLength * 0.6 && (worded / total < 0.45 || total - worded >= 20) && worded / total < 0.7
}
