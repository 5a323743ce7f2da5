import {cached, groupBy} from '../collections'
import type {Project} from '../contract/projects'
import {dirname, isInside, upward} from '../paths'
import {declaredBy} from './env-files'
import type {EnvFile, Standard} from './facts'

export interface Standards {
  readonly contract: Standard
  /** For a compose or source file: the contract, or the nearest stand-ins at or above its folder. */
  readonly above: (folder: string) => Standard
  /** For an env file: the contract, or the stand-ins beside it. */
  readonly beside: (folder: string) => Standard
}

export function standInsOf(standIns: readonly EnvFile[]): Standard {
  return {isContract: false, names: new Set(standIns.flatMap(declaredBy)), standIns}
}

export function hasStandard({isContract, standIns}: Standard): boolean {
  return isContract || standIns.length > 0
}

export function standardsOf({folder: top, contract}: Project, envFiles: readonly EnvFile[]): Standards {
  const hasContract = contract.variables.size > 0
  const ofContract: Standard = {isContract: true, names: new Set(contract.variables.keys()), standIns: []}
  const standIns = groupBy(
    envFiles.filter(({kind, status}) => kind !== 'local' || status === 'tracked'),
    ({path}) => dirname(path),
  )
  const hasExample = (folder: string): boolean =>
    standIns.get(folder)?.some(({kind, claimed}) => kind !== 'local' && !(hasContract && claimed)) ?? false

  const aboves = new Map<string, Standard>()
  const above: Standards['above'] = (start) =>
    cached(aboves, start, () => {
      const chain = isInside(top, start) ? [...upward(start, top)] : [start]
      const nearest = chain.findIndex(hasExample)
      if (hasContract && (nearest < 0 || chain[nearest] === top)) return ofContract
      // Tracked defaults on the way up to the example add to it.
      const last = nearest < 0 ? chain.findIndex((folder) => standIns.has(folder)) : nearest
      if (last > 0 && !standIns.has(start)) return above(dirname(start))
      return standInsOf(chain.slice(0, last + 1).flatMap((folder) => standIns.get(folder) ?? []))
    })

  const besides = new Map<string, Standard>()
  const beside: Standards['beside'] = (folder) =>
    above(folder).isContract ? ofContract : cached(besides, folder, () => standInsOf(standIns.get(folder) ?? []))
  return {contract: ofContract, above, beside}
}
