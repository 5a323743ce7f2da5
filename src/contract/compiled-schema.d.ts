// scripts/build.mjs compiles manifest.schema.json to the module that this file describes.
import type {ValidateFunction} from 'ajv'

export declare const validate: ValidateFunction
