// V8's defaults suit a server. A check of hundreds of files ends before the slowest optimisations have paid off.
import {loadV8} from '../libraries'
import {onParse} from '../progress'

/** Below this many parsed files, loading `node:v8` costs more than it saves. */
const MANY_FILES = 100

/**
 * With inlining, hot functions wait for the compiler for most of a run. Pretenuring sees that the manifests stay, and
 * then puts what is parsed for each project in the old heap too.
 */
const FEATURES = ['turbo-inlining', 'allocation-site-pretenuring']

/** V8 complains on stderr of a flag that it does not know, and a later one may have dropped these. */
const NEWEST_NODE = 26

/** Runs a job, and turns those features off if it proves large. */
export function withLargeRunSettings<T>(job: () => T): T {
  if (parseInt(process.versions.node) > NEWEST_NODE) return job()
  const turn = (prefix: '--' | '--no-'): void => FEATURES.forEach((name) => loadV8().setFlagsFromString(prefix + name))
  let parsed = 0
  onParse(() => {
    if (++parsed === MANY_FILES) turn('--no-')
  })
  try {
    return job()
  } finally {
    onParse(undefined)
    // A code cache is valid only under the flags that it was saved with.
    if (parsed >= MANY_FILES) turn('--')
  }
}
