/** What is known of a name: the manifest's `sensitive: true` or `false`, or else what its words suggest. */
export type Secrecy = 'declared' | 'guessed' | 'unknown' | 'public'

/** @param text A literal that stands under the name. The name's own `dev_default` is public. */
export type SecrecyOf = (name: string, text?: string) => Secrecy

const SECRECIES: readonly Secrecy[] = ['public', 'unknown', 'guessed', 'declared']

export function stricter(a: Secrecy, b: Secrecy): Secrecy {
  return SECRECIES.indexOf(a) >= SECRECIES.indexOf(b) ? a : b
}

export function isSecret(secrecy: Secrecy): boolean {
  return secrecy === 'declared' || secrecy === 'guessed'
}
