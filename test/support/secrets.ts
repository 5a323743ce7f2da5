// Secret-shaped values are put together here at run time, so that no file holds one.
const ALPHABET = 'ABCDEFGHJKLMNPQRSTUVWYZabcdefghijkmnopqrstuvwyz0123456789'

export function randomText(length = 32, seed = 1, alphabet = ALPHABET) {
  let state = seed
  return Array.from({length}, () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0
    return alphabet[(state >>> 12) % alphabet.length]
  }).join('')
}

export const RANDOM = randomText()
export const TOKEN = ['gh', 'p_', randomText(36, 2)].join('')
export const pem = (body) => ['-----BEGIN', ' PRIVATE KEY-----\n', body, '\n-----END', ' PRIVATE KEY-----'].join('')
