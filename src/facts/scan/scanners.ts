import {buildArgumentScanner} from '../occurrences/build-arguments'
import {codeScanner} from '../occurrences/code'
import {goSettingsScanner} from '../occurrences/go-settings'
import {javascriptScanner} from '../occurrences/javascript'
import {kubernetesScanner} from '../occurrences/kubernetes'
import {pipelineScanner, platformScanner, wrapperScanner} from '../occurrences/outside'
import {placeholderScanner} from '../occurrences/placeholders'
import {prismaScanner} from '../occurrences/prisma'
import {pydanticScanner} from '../occurrences/pydantic'
import {scriptScanner} from '../occurrences/scripts'
import {tableScanner} from '../occurrences/tables'
import {templateScanner} from '../occurrences/templates'
import type {Scanner} from './scanner'
import type {ServiceCode} from './service-code'

// prettier-ignore
export const SCANNERS: readonly ((services: readonly ServiceCode[]) => Scanner)[] = [
  pipelineScanner,
  platformScanner,
  wrapperScanner,
  scriptScanner,
  templateScanner,
  kubernetesScanner,
  codeScanner,
  pydanticScanner,
  goSettingsScanner,
  placeholderScanner,
  javascriptScanner,
  prismaScanner,
  tableScanner,
  buildArgumentScanner,
]
