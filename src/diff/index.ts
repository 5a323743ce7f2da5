import {compareText} from '../collections'
import {workingFolder} from '../contract/open'
import {findProjectFolder} from '../contract/projects'
import {relative} from '../paths'
import {Refusal} from '../refusal'
import {mayBeSecret} from '../secrets/exposure'
import {listTree, openCommit} from '../workspace/commit'
import {gitTop} from '../workspace/git'
import {resolveCommit} from '../workspace/history'
import {withLeftOut} from '../workspace/views'
import {openWorkspace} from '../workspace/workspace'
import {demandsOf, type Demand} from './demands'

export interface Change {
  readonly variable: string
  readonly kind: 'added' | 'removed' | 'required' | 'default'
  /** Now, or for one that is removed, before: true, false, or the environments in which it must be set. */
  readonly required: boolean | readonly string[]
  readonly secret: boolean
  /** The default before and after. Null where there is none, or where it may be a secret. */
  readonly from: string | null
  readonly to: string | null
  readonly description: string | null
  readonly file: string
}

/** What an operator must do to go from a commit to the work tree. */
export function changesSince(ref: string): Change[] {
  const cwd = workingFolder(undefined)
  const top = gitTop(cwd)
  if (top === undefined) throw new Refusal('diff needs a git repository, and git finds none that holds this folder.')
  const commit = resolveCommit(top, ref)
  const {workspace} = openWorkspace(findProjectFolder(cwd) ?? cwd)
  const before = demandsOf(
    openCommit(workspace, top, listTree(top, commit), () => false),
    cwd,
  )
  const after = demandsOf(withLeftOut(workspace), cwd)
  return [...new Set([...before.keys(), ...after.keys()])].sort(compareText).flatMap((variable) => {
    const [old, now] = [before.get(variable), after.get(variable)]
    const kind = kindOfChange(old, now)
    const {required, description, path} = (now ?? old) as Demand
    const secret = [old, now].some((one) => one && (one.isSecret || one.defaults.some(mayBeSecret)))
    const shown = (demand: Demand | undefined): string | null => (secret ? null : demand?.defaults.join(' or ') || null)
    const safe = description === undefined || mayBeSecret(description) ? null : description
    return kind
      ? {
          variable,
          kind,
          required,
          secret,
          from: shown(old),
          to: shown(now),
          description: safe,
          file: relative(cwd, path),
        }
      : []
  })
}

function kindOfChange(old: Demand | undefined, now: Demand | undefined): Change['kind'] | undefined {
  if (!old || !now) return old ? 'removed' : 'added'
  const environmentsOf = ({required}: Demand): readonly string[] => (typeof required === 'object' ? required : [])
  const isStricter = now.required === true || environmentsOf(now).some((name) => !environmentsOf(old).includes(name))
  if (old.required !== true && isStricter) return 'required'
  const isSame =
    old.defaults.length === now.defaults.length && old.defaults.every((text) => now.defaults.includes(text))
  return isSame ? undefined : 'default'
}
