import type {YamlScalar} from '../yaml/tree'

const INTEGER = /^([-+]?)(0[xX][\da-fA-F]+|0[oO]?[0-7]+|0[bB][01]+|0|[1-9]\d*)$/
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/
const TIMESTAMP = /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt ])(\d\d?):(\d\d?):(\d\d?)(\.\d+)?(Z|[-+]\d\d:\d\d)?)?$/

/** What a container gets for an unquoted scalar that Compose reads as no string: `010` is 8. Else undefined. */
export function convertedText({text, style, tag}: YamlScalar): string | undefined {
  if (style !== 'plain' || text.length > 400 || tag?.endsWith(':str')) return undefined
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase()
  if (!/^[-+.\d]/.test(text)) return undefined
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return text.startsWith('-') ? '-Inf' : '+Inf'
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return 'NaN'
  const digits = text.replaceAll('_', '')
  return timestamp(text) ?? integer(digits) ?? float(digits)
}

function integer(text: string): string | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? []
  if (digits === undefined) return undefined
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n)
  return value >= -(2n ** 63n) && value < 2n ** 64n ? String(value) : undefined
}

/** Go prints a float with an exponent of two digits or more, below 1e-4 and from 1e21. */
function float(text: string): string | undefined {
  const value = Number(text)
  if (!FLOAT.test(text) || !Number.isFinite(value)) return undefined
  const size = Math.abs(value)
  if (size === 0 || (size >= 1e-4 && size < 1e21)) return Object.is(value, -0) ? '-0' : String(value)
  return value.toExponential().replace(/e([-+])(\d)$/, 'e$10$2')
}

function timestamp(text: string): string | undefined {
  const [, year, month, day, separator = ' ', hour, minute, second, fraction = '', zone] = TIMESTAMP.exec(text) ?? []
  if (year === undefined || (separator === ' ') !== (zone === undefined)) return undefined
  const pad = (part = '0'): string => part.padStart(2, '0')
  const date = `${year}-${pad(month)}-${pad(day)}`
  const time = `${pad(hour)}:${pad(minute)}:${pad(second)}`
  if (new Date(`${date}T${time}Z`).getUTCDate() !== Number(day)) return undefined
  const offset = zone?.replace(':', '') ?? 'Z'
  const place = offset === 'Z' ? '+0000 UTC' : `${offset} ${offset}`
  return `${date} ${time}${fraction.slice(0, 10).replace(/\.?0*$/, '')} ${place}`
}
