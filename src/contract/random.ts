import type {Stated} from './manifest'

/** The value that a `random` such as `hex:32` makes of the bytes from a source. */
export function randomValue({text}: Stated, source: (size: number) => Buffer): string {
  const [encoding, size] = text.split(':') as ['hex' | 'base64', string]
  return source(Number(size)).toString(encoding)
}

/** A stand-in for all its values, with every kind of character that they can have. */
export function sampleValue(random: Stated): string {
  return randomValue(random, (size) => Buffer.alloc(size, '+/aZ09', 'base64'))
}
