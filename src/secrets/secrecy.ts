/** What is known of a name: the manifest's `sensitive: true` or `false`, or else what its words suggest. */
export type Secrecy = 'declared' | 'guessed' | 'unknown' | 'public'

export type SecrecyOf = (name: string) => Secrecy

const SECRECIES: readonly Secrecy[] = ['public', 'unknown', 'guessed', 'declared']

export function stricter(a: Secrecy, b: Secrecy): Secrecy {
  return SECRECIES.indexOf(a) >= SECRECIES.indexOf(b) ? a : b
}

export function isSecret(secrecy: Secrecy): boolean {
  return secrecy === 'declared' || secrecy === 'guessed'
}
