import {isUtf8} from 'node:buffer'

import type {Encoding, TextFile} from '../formats/text'

/** Undefined for binary content. */
export function decode(path: string, bytes: Buffer): TextFile | undefined {
  const wide = utf16Order(bytes)
  const encoding = wide ?? (isUtf8(bytes) ? 'utf-8' : 'legacy')
  const whole = wide ? fromUtf16(bytes, wide) : bytes.toString(encoding === 'utf-8' ? 'utf8' : 'latin1')
  if (whole.includes('\0') || (encoding === 'legacy' && isMostlyControls(whole))) return undefined
  const mark = encoding === 'legacy' ? '\xef\xbb\xbf' : '\ufeff'
  const bom = whole.startsWith(mark)
  return {path, text: bom ? whole.slice(mark.length) : whole, encoding, bom}
}

/**
 * The bytes for a text, as its file had them. A legacy code page is read as Latin-1, which gives every byte
 * back unchanged. Undefined if the text has a character that the code page may lack.
 */
export function encode({text, encoding, bom}: TextFile): Buffer | undefined {
  if (encoding === 'legacy')
    return /[\u0100-\uffff]/.test(text) ? undefined : Buffer.from((bom ? '\xef\xbb\xbf' : '') + text, 'latin1')
  const bytes = Buffer.from((bom ? '\ufeff' : '') + text, encoding === 'utf-8' ? 'utf8' : 'utf16le')
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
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
