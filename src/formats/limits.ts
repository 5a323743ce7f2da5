export const MAX_SIZE = 5 * 1024 * 1024
export const MAX_DEPTH = 100

/** The input is past a limit, so its file counts as unreadable. */
export class LimitExceeded extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}

export function tooDeep(offset: number): LimitExceeded {
  return new LimitExceeded(`it is nested more than ${MAX_DEPTH} deep`, offset)
}

export function tooLarge(expanded: 'aliases' | 'references', offset: number): LimitExceeded {
  return new LimitExceeded(`it is over 5 MiB once its ${expanded} are expanded`, offset)
}

/** Runs a reader, and returns the limit that stopped it in place of its result. */
export function withinLimits<T>(read: () => T): T | LimitExceeded {
  try {
    return read()
  } catch (error) {
    if (error instanceof LimitExceeded) return error
    throw error
  }
}
