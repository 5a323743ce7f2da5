import {defineRule} from './rule'

export const invalidManifest = defineRule({
  id: 'invalid-manifest',
  severity: 'error',
  summary: 'A manifest breaks its schema, or contradicts another.',
  why: 'Every other result rests on the contract, so a project with an invalid manifest is not checked further.',
  details: 'The exit status is 2. No setting, comment or baseline silences it.',
  readsManifests: true,
  check: ({project}) => project.problems,
})
