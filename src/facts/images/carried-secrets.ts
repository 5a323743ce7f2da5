// A secret that is written to a file in a discarded stage still ships if another stage copies that file.
import type {Instruction} from '../../formats/dockerfile/instructions'
import type {Step} from '../../formats/dockerfile/script'
import {routesIn, type Hop} from './file-routes'
import type {Image} from './image'
import {pathOf, undoes, writesOf} from './written-files'

/** The instruction that takes into a shipped stage the file to which the word at this offset is written. */
export function carrierOf(
  image: Image,
  instruction: Instruction,
  steps: readonly Step[],
  offset: number,
): Hop | undefined {
  const paths = steps.flatMap(({command, locate}, index) =>
    writesOf(command)
      .filter(({texts, sources}) => [...texts, ...sources].some((word) => locate(word.offset) === offset))
      .filter((write) => !steps.slice(index + 1).some((later) => undoes(later.command, write)))
      .map(pathOf),
  )
  for (const path of paths) {
    for (const build of image.builds) {
      const routes = routesIn(image, build, () => [], {instruction, offset, path})
      const route = routes.find(({last}) => build.shipped.has(last.stage))
      if (route) return route.last
    }
  }
  return undefined
}
