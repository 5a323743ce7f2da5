import type {Format} from './format'

const forCi = async (format: Format): Promise<Format> =>
  (await import('./repository-paths')).withRepositoryPaths(format)

/** Each is loaded when it is asked for, so that a hook does not pay for the hashing that two of them need. */
export const FORMATS: Readonly<Record<string, () => Promise<Format>>> = {
  text: async () => (await import('./text')).text,
  json: async () => (await import('./json')).json,
  sarif: async () => forCi((await import('./sarif')).sarif),
  github: async () => forCi((await import('./github')).github),
  gitlab: async () => forCi((await import('./gitlab')).gitlab),
  junit: async () => forCi((await import('./junit')).junit),
}
