import {isUtf8} from 'node:buffer'

import type {Encoding, TextFile} from '../formats/text'

const LF = 0x0a

/** Undefined for binary content. */
export function decode(path: string, bytes: Buffer): TextFile | undefined {
  const wide = utf16Order(bytes)
  const mayBeMixed = wide ? wide === 'utf-16le' && bytes.at(-1) === LF : bytes.includes(0)
  const mixed = mayBeMixed ? decodeMixed(path, bytes) : undefined
  if (mixed) return mixed
  const encoding = wide ?? (isUtf8(bytes) ? 'utf-8' : 'legacy')
  const whole = wide ? fromUtf16(bytes, wide) : bytes.toString(encoding === 'utf-8' ? 'utf8' : 'latin1')
  if (whole.includes('\0') || (encoding === 'legacy' && isMostlyControls(whole))) return undefined
  const mark = encoding === 'legacy' ? '\xef\xbb\xbf' : '\ufeff'
  const bom = whole.startsWith(mark)
  return {path, text: bom ? whole.slice(mark.length) : whole, encoding, bom}
}

/**
 * The bytes for a text, as its file had them. A legacy code page is read as Latin-1, which gives every byte
 * back unchanged. Undefined if the text has a character that the code page may lack. A file that was UTF-16 in part becomes UTF-8.
 */
export function encode({text, encoding, bom}: TextFile): Buffer | undefined {
  if (encoding === 'legacy')
    return /[\u0100-\uffff]/.test(text) ? undefined : Buffer.from((bom ? '\xef\xbb\xbf' : '') + text, 'latin1')
  const bytes = Buffer.from(
    (bom ? '\ufeff' : '') + text,
    encoding === 'utf-16le' || encoding === 'utf-16be' ? 'utf16le' : 'utf8',
  )
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

/** Lines of UTF-8 and of UTF-16, as where PowerShell's `>>` has added to a file. Undefined for anything else. */
function decodeMixed(path: string, bytes: Buffer): TextFile | undefined {
  let text = ''
  let wideStart: number | undefined
  for (let at = 0; at < bytes.length;) {
    const isWide = startsWide(bytes, at)
    const piece = bytes.subarray(at, isWide ? wideLineEnd(bytes, at) : narrowLineEnd(bytes, at))
    if (isWide ? piece.length % 2 === 1 : !isUtf8(piece)) return undefined
    const line = piece.toString(isWide ? 'utf16le' : 'utf8').replace(/^\ufeff/, '')
    if (/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(line)) return undefined
    // What was added to a last line with no line end was meant as a line of its own.
    if (at > 0 && isWide && !text.endsWith('\n') && /^[^\r\n]/.test(line)) text += '\n'
    if (isWide) wideStart ??= text.length
    text += line
    at += piece.length
  }
  // A stray NUL or two is no line of UTF-16.
  const hasLine = wideStart !== undefined && (bytes.includes('\n\0') || /^[ -~]{3}/.test(text.slice(wideStart)))
  return hasLine ? {path, text, encoding: 'utf-16-in-part', bom: false, wideStart} : undefined
}

function startsWide(bytes: Buffer, at: number): boolean {
  return bytes[at + 1] === 0 || (bytes[at] === 0xff && bytes[at + 1] === 0xfe)
}

function wideLineEnd(bytes: Buffer, from: number): number {
  for (let at = from; at < bytes.length; at += 2) if (bytes[at] === LF && bytes[at + 1] === 0) return at + 2
  return bytes.length
}

function narrowLineEnd(bytes: Buffer, from: number): number {
  let at = from + 1
  while (at < bytes.length && bytes[at - 1] !== LF && !startsWide(bytes, at)) at++
  return at
}

function utf16Order(bytes: Buffer): Encoding | undefined {
  const [a, b, c, d] = bytes
  if (a === 0xff && b === 0xfe) return 'utf-16le'
  if (a === 0xfe && b === 0xff) return 'utf-16be'
  // With no byte-order mark, the zero halves of the first two ASCII characters give it away.
  if (a && c && b === 0 && d === 0) return 'utf-16le'
  return b && d && a === 0 && c === 0 ? 'utf-16be' : undefined
}

/** A stray last byte comes out as a NUL, so that the file counts as binary and is never rewritten. */
function fromUtf16(bytes: Buffer, order: Encoding): string {
  if (bytes.length % 2 === 1) return '\0'
  return (order === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le')
}

function isMostlyControls(text: string): boolean {
  const head = text.slice(0, 1024)
  return head.replace(/[^\x01-\x08\x0e-\x1a\x1c-\x1f]/g, '').length > head.length / 32 // eslint-disable-line no-control-regex
}
