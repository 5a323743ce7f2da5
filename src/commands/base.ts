import {Command, Flags, Parser, type Interfaces} from '@oclif/core'

export const EXIT = {clean: 0, found: 1, failed: 2} as const

/** A flag that may be repeated, and takes one value each time, so that it never swallows a path. */
export function repeatable(
  description: string,
  helpValue: string,
  char?: Interfaces.AlphabetLowercase,
): Interfaces.OptionFlag<string[] | undefined> {
  return Flags.string({description, helpValue, char, multiple: true, multipleNonGreedy: true})
}

/** `main` calls commands directly, with none of the configuration that oclif would load for plugins and hooks. */
export abstract class EnvctlCommand extends Command {
  /** Resolves to the exit status. */
  abstract override run(): Promise<number>

  protected async input<F extends Interfaces.FlagInput>(
    flags: F,
    argv = this.argv,
  ): Promise<{flags: Interfaces.InferredFlags<F>; operands: string[]}> {
    const parsed = await Parser.parse(argv, {flags, strict: this.ctor.strict})
    return {flags: parsed.flags as Interfaces.InferredFlags<F>, operands: parsed.argv as string[]}
  }
}
