// The work is synchronous, so no timer can show progress: each step says where it is.
let listener: ((path: string) => void) | undefined
let parseListener: (() => void) | undefined

export function onProgress(next: typeof listener): void {
  listener = next
}

export function onParse(next: typeof parseListener): void {
  parseListener = next
}

export function reportProgress(path: string): void {
  listener?.(path)
}

/** A step that parses a manifest, an env file, a compose file or a Dockerfile. */
export function reportParse(path: string): void {
  parseListener?.()
  reportProgress(path)
}
