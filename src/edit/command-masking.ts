import {readInstructions} from '../formats/dockerfile/instructions'
import {stepsOf} from '../formats/dockerfile/script'
import type {Range} from '../formats/text'
import {slotsOf} from '../secrets/commands'
import {isSecret, type SecrecyOf} from '../secrets/secrecy'
import {exposureOf, HOLE} from '../secrets/values'

/** Where the commands of a Dockerfile, or of one that is indented in YAML, have a password or a secret's value. */
export function commandSecretPlaces(text: string, secrecyOf: SecrecyOf): Range[] {
  return readInstructions(text).instructions.flatMap((instruction) =>
    stepsOf(instruction).flatMap(({command, locate}) =>
      slotsOf(command).flatMap(({kind, name = '', text: value, word}) => {
        if (kind !== 'password' && !isSecret(secrecyOf(name))) return []
        const exposure = exposureOf(
          value.replace(/\$\{[^}]*\}/g, () => HOLE),
          'guessed',
        )
        if (!exposure || exposure.grade === 'placeholder') return []
        const from = locate(word.offset)
        const start = text.indexOf(value, from)
        // Quotes or escapes may break the value up, and then the rest of the instruction goes.
        const isWhole = start >= 0 && start < instruction.end
        return [isWhole ? {start, end: start + value.length} : {start: from, end: instruction.end}]
      }),
    ),
  )
}
