import {toJson} from '../formats/escape'
import type {Format} from './format'

export const json: Format = (result) => toJson(result)
