// The names that the settings of a hosting platform, a dev container or a systemd unit give a process.
import {basename} from '../../paths'
import {entriesBelow, entryOf, isName, outlineOf, wordsIn, type Word} from './outline'

type Reader = (file: Word) => Word[]

const inSections =
  (section: RegExp, name: RegExp): Reader =>
  (file) =>
    wordsIn(file, section).flatMap((body) => wordsIn(body, name))

const inJson = inSections(
  /"(?:env|containerEnv|remoteEnv)"\s*:\s*\{((?:[^{}]|\{[^{}]{0,2000}\}){1,20000})/g,
  /"([A-Z][A-Z\d_]+)"\s*:/g,
)

const inRender: Reader = ({text}) =>
  outlineOf(text)
    .flatMap((document) => entriesBelow(document))
    .flatMap(([item, {key}]) => (key.text === 'envVars' && entryOf(item, 'key')?.value) || [])
    .filter(isName)

const READERS: readonly [RegExp, Reader][] = [
  [/^fly[\w.-]*\.toml$/, inSections(/^\[env\]((?:\n(?![ \t]*\[)|.|\r){1,20000})/gm, /^[ \t]*["']?(\w+)["']?[ \t]*=/gm)],
  [/^render\.ya?ml$/, inRender],
  [/^(?:app|\.?devcontainer)\.json$/, inJson],
  [/\.service$/, inSections(/^Environment=(.+)/gm, /(?:^|\s)["']?([A-Z][A-Z\d_]+)=/g)],
]

export function platformReaderOf(path: string): Reader | undefined {
  const name = basename(path)
  return READERS.find(([pattern]) => pattern.test(name))?.[1]
}
