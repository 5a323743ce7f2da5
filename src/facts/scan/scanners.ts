import type {TextFile} from '../../formats/text'
import {buildArgumentScanner} from '../occurrences/build-arguments'
import {codeScanner} from '../occurrences/code'
import {goSettingsScanner} from '../occurrences/go-settings'
import {javascriptScanner} from '../occurrences/javascript'
import {kubernetesScanner} from '../occurrences/kubernetes'
import type {Occurrence} from '../occurrences/occurrence'
import {pipelineScanner, platformScanner, wrapperScanner} from '../occurrences/outside'
import {placeholderScanner} from '../occurrences/placeholders'
import {prismaScanner} from '../occurrences/prisma'
import {pydanticScanner} from '../occurrences/pydantic'
import {scriptScanner} from '../occurrences/scripts'
import {tableScanner} from '../occurrences/tables'
import {templateScanner} from '../occurrences/templates'
import type {Gap} from './gaps'
import type {ServiceCode} from './service-code'

/** Finds the occurrences in one kind of file. It is opened anew for each project, and so may remember what it saw. */
export interface Scanner {
  /** By the path in the project. It is asked of every file, so it must be quick. */
  readonly takes: (path: string) => boolean
  /** A text search comes first: only a file that it singles out is parsed. */
  readonly find: (file: TextFile) => readonly Occurrence[]
  /** What shows only once all files have been seen. */
  readonly finish?: () => readonly Occurrence[]
  readonly gaps?: () => readonly Gap[]
}

// prettier-ignore
export const SCANNERS: readonly ((services: readonly ServiceCode[]) => Scanner)[] = [
  kubernetesScanner,
  pipelineScanner,
  platformScanner,
  wrapperScanner,
  scriptScanner,
  templateScanner,
  codeScanner,
  pydanticScanner,
  goSettingsScanner,
  placeholderScanner,
  javascriptScanner,
  prismaScanner,
  tableScanner,
  buildArgumentScanner,
]
