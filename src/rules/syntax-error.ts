import {isForeignTemplate} from '../formats/foreign-template'
import {spanIn} from '../formats/text'
import {defineRule} from './rule'

export const syntaxError = defineRule({
  id: 'syntax-error',
  severity: 'error',
  summary: "A file's real reader rejects something in it.",
  why: 'Compose, docker or BuildKit would stop here. The rest of the file is still checked.',
  details:
    'It also finds cycles in extends and include. A template for another tool, such as Jinja, gets no syntax findings.',
  *check({documents, models, stacks}) {
    for (const {file, problems} of documents) {
      for (const problem of problems) yield {at: spanIn(file, problem), message: problem.message, hint: problem.hint}
    }
    for (const model of models) {
      // An empty block is fine on top of a base, so it counts only where the whole list of files is known.
      const isWhole = model.isDefault || stacks.some((stack) => stack.model === model)
      for (const {kind, at, message, hint, cycle} of model.objections) {
        if (kind === 'malformed' && at && !isForeignTemplate(at.file.text)) yield {at, message, hint}
        if (kind !== 'invalid' || !at || (!cycle && (!isWhole || isForeignTemplate(at.file.text)))) continue
        yield {at, message, hint, cause: cycle}
      }
    }
  },
})
