import {PROJECT_FILE} from '../contract/manifest'
import {kindOf} from '../workspace/kinds'

/** An id that is free, and makes a file name that is taken for nothing but a manifest. It is added to `taken`. */
export function takeId(wanted: string, taken: Set<string>): string {
  const stem = wanted.replace(/[^\w.-]/g, '-').replace(/^[.-]+/, '') || 'other'
  const name = kindOf(`${stem}.yaml`) || `${stem}.yaml` === PROJECT_FILE ? `the-${stem}-env` : stem
  let id = name
  // Some file systems ignore case.
  for (let number = 2; taken.has(id.toLowerCase()); number++) id = `${name}-${number}`
  taken.add(id.toLowerCase())
  return id
}
