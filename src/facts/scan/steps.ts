// The one way into the scanners. The build gives this file a bundle of its own, which the first call loads.
import {envHandlingIn} from './env-handling'
import {searchProject} from './index'
import {scanOf} from './unread'

const STEPS = {searchProject, envHandlingIn, scanOf}

export function scanSteps(): typeof STEPS {
  return STEPS
}
