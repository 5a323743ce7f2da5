import type {Severity} from '../api'
import type {Exposure, Grade} from './values'

export type Place = 'example' | 'git' | 'compose' | 'shipped stage' | 'other stage'

type Levels = readonly [guessed: Severity | undefined, declared: Severity | undefined]

const FINE: Levels = [undefined, undefined]
const IF_DECLARED: Levels = [undefined, 'error']
const SUSPECT: Levels = ['warning', 'error']
const ERROR: Levels = ['error', 'error']

const LEVELS: Readonly<Record<Place, Readonly<Record<Grade, Levels>>>> = {
  example: {placeholder: FINE, weak: FINE, random: SUSPECT, token: ERROR},
  git: {placeholder: FINE, weak: IF_DECLARED, random: ERROR, token: ERROR},
  compose: {placeholder: IF_DECLARED, weak: IF_DECLARED, random: SUSPECT, token: ERROR},
  'shipped stage': {placeholder: SUSPECT, weak: ERROR, random: ERROR, token: ERROR},
  'other stage': {placeholder: FINE, weak: SUSPECT, random: ERROR, token: ERROR},
}

/** How bad it is for this value to stand in that place; undefined if it is fine. */
export function levelOf(place: Place, exposure: Exposure | undefined): Severity | undefined {
  return exposure && LEVELS[place][exposure.grade][exposure.declared ? 1 : 0]
}
