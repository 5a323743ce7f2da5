import type {CheckOptions, CheckResult, ExplainOptions, ExplainResult, GenerateOptions, GenerateResult} from './api'
import {checkProjects} from './check'
import {generateOutputs} from './edit/generate'
import {explainProject} from './explain'

export type {
  CheckOptions,
  CheckResult,
  ExplainOptions,
  ExplainResult,
  Finding,
  GenerateOptions,
  GenerateResult,
} from './api'

/** Runs the rules. Resolves to what `envctl check --format json` prints. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  return checkProjects(options).result
}

/** Renders outputs, and writes those that have a file. */
export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return generateOutputs(options)
}

/** Resolves a Compose project. Resolves to what `envctl explain --format json` prints. */
export async function explain(options: ExplainOptions = {}): Promise<ExplainResult> {
  return explainProject(options)
}
