import type {BakedSecret, SecretOrigin} from '../facts/images/baked-secrets'
import {printableName} from '../formats/shapes/names'
import {defineRule, type Report} from './rule'

export const secretInImage = defineRule({
  id: 'secret-in-image',
  severity: 'error',
  summary: 'ENV or ARG puts a secret into an image.',
  why: "Anyone who can pull the image can read its ENV, and its history shows each ARG's value.",
  details:
    'A stage is shipped if it is the last one, a compose build.target, or an ancestor of either. In other stages, and for a placeholder, a guessed name gives a warning. Secrecy follows the value through ENV and build.args, and is reported once for each stage, where the value enters it.',
  check: ({bakedSecrets}) => bakedSecrets.map(report),
})

function report({name, at, keyword, isShipped, origin, globalAt}: BakedSecret): Report {
  const variable = printableName(name)
  const mount = `RUN --mount=type=secret,id=${variable?.toLowerCase() ?? 'name'},env=${variable ?? 'NAME'}`
  const caveat = isShipped ? '' : ' (this stage is not shipped, but the build cache keeps it)'
  return {
    at,
    variable,
    severity: origin.severity,
    message: `${variable ?? 'A secret'} ${how(origin, keyword)}${caveat}`,
    hint: keyword === 'ENV' ? `Pass it at run time, or use ${mount}` : `Remove the ARG, and use ${mount}`,
    also: globalAt && [globalAt],
  }
}

function how(origin: SecretOrigin, keyword: string): string {
  const baked = `is baked into the image by ${keyword}`
  switch (origin.kind) {
    case 'unused default':
      return 'has a secret as its default in the Dockerfile'
    case 'typed': {
      const {grade, what} = origin.exposure
      return grade === 'weak' && !what.includes('password') ? baked : `${baked}, as ${what}`
    }
    case 'given': {
      const via = origin.carrier ? `gets the secret ${origin.carrier}, and ` : ''
      return via + (keyword === 'ARG' ? "is passed by ARG, which leaves its value in the image's history" : baked)
    }
  }
}
