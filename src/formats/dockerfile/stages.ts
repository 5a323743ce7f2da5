import {isForeignTemplate} from '../foreign-template'
import {MAX_SIZE, tooLarge} from '../limits'
import {spanIn, type TextFile} from '../text'
import type {Binding, Bindings, Input} from '../env/values'
import {readInstructions, type DockerfileSyntax, type Instruction, type Pair} from './instructions'
import {expandWord, parseWord} from './words'

export interface Dockerfile extends DockerfileSyntax {
  readonly file: TextFile
  readonly foreign: boolean
}

/** An `ENV` or `ARG` name, with the value that it gets in one build. */
export interface Setting {
  readonly instruction: Instruction
  readonly pair: Pair
  readonly binding: Binding
  /** The build argument that supplies it. */
  readonly fedBy?: Binding
  /** The `ARG` above the first `FROM` that supplies it. */
  readonly global?: Setting
}

export interface Copy {
  readonly instruction: Instruction
  /** Paths in the build context, with variables expanded. */
  readonly sources: readonly {readonly path: string; readonly operand: Instruction['operands'][number]}[]
}

export interface Stage {
  readonly name?: string
  readonly parent?: Stage
  readonly settings: readonly Setting[]
  readonly copies: readonly Copy[]
}

export interface Build {
  readonly globals: readonly Setting[]
  readonly stages: readonly Stage[]
}

export function readDockerfile(file: TextFile): Dockerfile {
  return {file, ...readInstructions(file.text), foreign: isForeignTemplate(file.text)}
}

/** Follows variables through the stages, given these build arguments. */
export function planBuild({file, instructions, escape}: Dockerfile, args: Bindings): Build {
  const globals = new Map<string, Setting>()
  const stages: (Stage & {settings: Setting[]; copies: Copy[]})[] = []
  const named = new Map<string, Stage>()
  const scopes = new Map<Stage | undefined, Map<string, Setting>>([[undefined, globals]])
  let size = 0

  const find = (stage: Stage | undefined, name: string): Setting | undefined => {
    let found = scopes.get(stage)?.get(name)
    for (let above = stage?.parent; above && !found; above = above.parent) found = scopes.get(above)?.get(name)
    return found
  }
  const expandOperand = (text: string, stage: Stage | undefined, origin: number): string =>
    expandWord(
      parseWord(text, escape, origin) ?? [text],
      (name) => find(stage, name)?.binding.value ?? undefined,
      origin,
    )

  const settle = (instruction: Instruction, pair: Pair, stage: Stage | undefined): Setting => {
    const isArg = instruction.keyword === 'ARG'
    const fedBy = isArg ? args.get(pair.name) : undefined
    const global = isArg && stage && !pair.value ? globals.get(pair.name) : undefined
    const inputs: Input[] = []
    const lookup = (name: string): string | undefined => {
      const binding = find(stage, name)?.binding
      inputs.push({name, binding})
      return binding?.value ?? undefined
    }
    const own = pair.value && expandWord(pair.value, lookup, instruction.start)
    if (fedBy ?? global) inputs.push({name: pair.name, binding: fedBy ?? global?.binding})
    const value = fedBy?.value ?? own ?? global?.binding.value ?? null
    size += value?.length ?? 0
    if (size > MAX_SIZE) throw tooLarge('references', instruction.start)
    const binding: Binding = {name: pair.name, value, origin: 'dockerfile', at: spanIn(file, pair.key), inputs}
    return {instruction, pair, binding, fedBy, global}
  }

  for (const instruction of instructions) {
    const {keyword, operands, flags, start} = instruction
    const stage = stages.at(-1)
    if (keyword === 'FROM') {
      const parent = named.get(expandOperand(operands[0]?.text ?? '', undefined, start).toLowerCase())
      const next = {name: operands[2]?.text.toLowerCase(), parent, settings: [], copies: []}
      stages.push(next)
      scopes.set(next, new Map())
      if (next.name) named.set(next.name, next)
    } else if (keyword === 'COPY' || keyword === 'ADD') {
      if (instruction.onbuild || flags.some((flag) => flag.startsWith('--from='))) continue
      const sources = operands.slice(0, -1).filter(({text}) => !/^<<|^\w+:\/\/|^git@/.test(text))
      stage?.copies.push({
        instruction,
        sources: sources.map((operand) => ({path: expandOperand(operand.text, stage, start), operand})),
      })
    } else {
      // The pairs of one ENV all see the variables as they were before it; those of an ARG see each other.
      const before = keyword === 'ENV' ? instruction.pairs.map((pair) => settle(instruction, pair, stage)) : []
      instruction.pairs.forEach((pair, index) => {
        const setting = before[index] ?? settle(instruction, pair, stage)
        stage?.settings.push(setting)
        if (setting.binding.value !== null || !find(stage, pair.name)) scopes.get(stage)?.set(pair.name, setting)
      })
    }
  }
  return {globals: [...globals.values()], stages}
}

/** The stage that a build yields, and those that it starts from, base first. */
export function lineage({stages}: Build, target: string | undefined): Stage[] {
  const chain: Stage[] = []
  const wanted = target?.toLowerCase()
  for (let stage = wanted ? stages.find(({name}) => name === wanted) : stages.at(-1); stage; stage = stage.parent) {
    chain.push(stage)
  }
  return chain.reverse()
}
