import {toJson} from './escape'
import type {Format} from './format'

export const json: Format = (result) => toJson(result)
