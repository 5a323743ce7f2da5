// The commands, as a shell's completion needs to know them.

/** An empty list stands for free text. */
export type Values = 'files' | 'folders' | 'refs' | readonly string[]

export interface CompletedFlag {
  readonly name: string
  readonly char?: string
  readonly description: string
  readonly repeats: boolean
  /** Absent for a switch. */
  readonly values?: Values
}

export interface CompletedCommand {
  readonly name: string
  readonly summary: string
  readonly flags: readonly CompletedFlag[]
  readonly operands: Values
  /** Another program's command line follows `--`. */
  readonly takesCommand: boolean
}

/** Every shell reads this alike. */
export const LIST_REFS = "git for-each-ref --format='%(refname:short)' refs/heads refs/remotes refs/tags 2>/dev/null"

export function spellingsOf({name, char}: CompletedFlag): string[] {
  return char ? [`--${name}`, `-${char}`] : [`--${name}`]
}
