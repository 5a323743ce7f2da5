import {variablesUsedBy} from '../../formats/dockerfile/references'
import {placeIn, type Image} from '../images/image'
import type {Occurrence} from './occurrence'

export function dockerfileOccurrences(image: Pick<Image, 'dockerfile' | 'inline'>): Occurrence[] {
  const found: Occurrence[] = []
  for (const instruction of image.dockerfile.instructions) {
    const role = instruction.keyword === 'ARG' ? 'declared' : 'set'
    for (const pair of instruction.pairs)
      found.push({kind: 'dockerfile-setting', role, name: pair.name, at: placeIn(image, pair.key), instruction, pair})
    for (const {name, hasDefault, ...range} of variablesUsedBy(image.dockerfile, instruction))
      found.push({kind: 'dockerfile-reference', role: 'read', name, at: placeIn(image, range), hasDefault, instruction})
  }
  return found
}
