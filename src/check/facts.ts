// What the rules get to see. Everything here is plain data, read and parsed once.
import type {Contract, Stack} from '../contract/contract'
import type {Project} from '../contract/projects'
import type {ComposeFile} from '../formats/compose/file'
import type {ComposeModel} from '../formats/compose/model'
import type {Dockerignore} from '../formats/dockerfile/dockerignore'
import type {Build, Dockerfile, Stage} from '../formats/dockerfile/stages'
import type {Reader} from '../formats/env/entry'
import type {EnvDocument} from '../formats/env/file'
import type {Problem, Span, TextFile} from '../formats/text'
import type {EnvKind} from '../workspace/kinds'
import type {Failure} from '../workspace/store'
import type {GitStatus} from '../workspace/workspace'

export interface EnvFile extends EnvDocument {
  readonly path: string
  readonly kind: EnvKind
  readonly readers: readonly Reader[]
  readonly status: GitStatus
  /** Every name that it sets, or tries to on a broken line. */
  readonly names: ReadonlySet<string>
  /** For an example or a template: the name of the local file that it stands for. */
  readonly standsFor?: string
  /** `files:` in `envctl.yaml` names it. */
  readonly claimed: boolean
}

/** What a file's names are held against: the contract, or the files that stand in for one. */
export interface Standard {
  readonly isContract: boolean
  readonly names: ReadonlySet<string>
  /** The examples, templates and tracked local files. With neither these nor a contract, nothing is undeclared. */
  readonly standIns: readonly EnvFile[]
}

export interface ComposeUse {
  readonly compose: ComposeFile
  readonly standard: Standard
  /** The projects that load it. Empty for a generated file that is not wired in. */
  readonly models: readonly ComposeModel[]
}

/** One way in which a Dockerfile is built. */
export interface ImageBuild extends Build {
  readonly context: string
  readonly ignorePath: string
  readonly ignore?: Dockerignore
  readonly isShipped: (stage: Stage) => boolean
}

export interface Image {
  readonly dockerfile: Dockerfile
  /** One for each compose service that builds it, or else a plain `docker build`. */
  readonly builds: readonly ImageBuild[]
  /** Where a place in the Dockerfile is typed, which for `dockerfile_inline` is in the compose file. */
  readonly place: (span: Span) => Span
}

export interface Value {
  readonly name: string
  /** Undefined where it is set, but to something unknown: a key-only line, a pointer, a reference. */
  readonly text?: string
  /** Undefined for a value from the host. */
  readonly at?: Span
}

/** The values that an application would start with in one folder and environment. */
export interface ValueSet {
  readonly folder: string
  readonly environment?: string
  readonly standard: Standard
  /** Lowest first. */
  readonly files: readonly EnvFile[]
  readonly values: ReadonlyMap<string, Value>
  /** Values can be here, so a missing one is a fault. */
  readonly demanded: boolean
  /** `--env-file` chose the files. */
  readonly exact: boolean
  /** The file to which a missing value should be added. */
  readonly home?: EnvFile
}

export interface StaleOutput {
  readonly path: string
  readonly at: Span
  /** What `generate` would write, or why it would refuse. */
  readonly fresh?: TextFile
  readonly refusal?: string
  readonly isAbsent: boolean
}

export interface SourceRead {
  readonly name: string
  readonly at: Span
}

export interface Scan {
  /** The reads of names that their file's standard lacks. */
  readonly unknown: readonly (SourceRead & {readonly standard: Standard})[]
  /** The declared names that nothing mentions. */
  readonly unmentioned: ReadonlySet<string>
  readonly files: readonly string[]
}

export interface Facts {
  readonly project: Project
  readonly contract: Contract
  readonly environment?: string
  readonly inGit: boolean
  /** The stacks in question, each with its compose files resolved. */
  readonly stacks: readonly {readonly stack: Stack; readonly model: ComposeModel}[]
  readonly models: readonly ComposeModel[]
  /** Every file read, with what its reader rejects. */
  readonly documents: readonly {readonly file: TextFile; readonly problems: readonly Problem[]}[]
  readonly failures: readonly Failure[]
  readonly envFiles: readonly EnvFile[]
  readonly composeFiles: readonly ComposeUse[]
  readonly images: readonly Image[]
  readonly valueSets: readonly ValueSet[]
  /** The values to hold to their declarations, each with the file that it stands in. */
  readonly values: readonly {readonly value: Value; readonly file?: EnvFile}[]
  /** The files that `generate` writes, whole or in part. */
  readonly outputs: ReadonlySet<string>
  readonly staleOutputs: readonly StaleOutput[]
  readonly scan?: Scan
  /** The standard for a compose or source file in this folder. */
  readonly standardAbove: (folder: string) => Standard
  readonly standardOf: (file: EnvFile) => Standard
  /** An env file by its path, if it is there. */
  readonly envFileAt: (path: string) => EnvFile | undefined
  /** The local env files in a folder that belong to other projects, each with its own contract. */
  readonly neighboursIn: (folder: string) => readonly {readonly file: EnvFile; readonly contract: Contract}[]
  /** Whether a path is that of a local env file, be it here or not. */
  readonly isLocalEnv: (path: string) => boolean
  /** The `.gitignore` that should name a file. */
  readonly gitignoreFor: (path: string) => string
  /** A path as messages show it. */
  readonly show: (path: string) => string
}
