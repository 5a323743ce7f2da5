import {accessSync, constants} from 'node:fs'

import {lineEnd, textFile, type TextFile} from '../formats/text'
import {join, relative, resolve, upward} from '../paths'
import {Refusal} from '../refusal'
import {hasEntry, readFromDisk, typeOnDisk} from './disk'
import {git, gitTop} from './git'
import {removeFile, writeAll} from './write'

const BEGIN = '# >>> envctl: added by envctl hook install, removed by envctl hook uninstall'
const END = '# <<< envctl'
const BLOCK = /^# >>> envctl\b.*\n[^]*?^# <<< envctl.*\n?/m
const PROJECT_BIN = 'node_modules/.bin/envctl'
const SHEBANG = '#!/bin/sh\n'
/** In a hook that envctl created, so that uninstalling removes no file of anyone else's. */
const OWN = '# envctl created this file.\n'
const SHELL = /^#!\s*\S*\/(?:env\s+(?:-S\s+)?)?(?:ba|da|k|z|a)?sh(?:\s|$)/

export interface Installer {
  readonly node: string
  readonly script: string
}

export type HookChange = 'installed' | 'added' | 'updated' | 'unchanged' | 'removed' | 'absent'

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`

/** A subshell, so that nothing in it touches the hook around it. `--` keeps Node from reading envctl's flags. */
function blockFor({node, script}: Installer, projectBin: string): string {
  return `${BEGIN}
(
  for envctl in ${projectBin}; do
    [ -x "$envctl" ] && exec "$envctl" check --staged
  done
  node=${quoted(node)}
  [ -x "$node" ] || node=node
  script=${quoted(script)}
  [ -f "$script" ] && exec "$node" -- "$script" check --staged
  command -v envctl >/dev/null 2>&1 && exec envctl check --staged
  echo "envctl is gone: it is not in node_modules, at $script or on the PATH." >&2
  echo "Install it again, remove the envctl lines from $0, or commit with --no-verify." >&2
  exit 1
) || exit $?
${END}
`
}

function locate(cwd: string): {top: string; path: string; shown: string; current?: TextFile} {
  const top = gitTop(cwd)
  const typed =
    top === undefined
      ? undefined
      : git(top, ['rev-parse', '--git-path', 'hooks/pre-commit'])?.toString().replace(/\n$/, '')
  if (top === undefined || !typed)
    throw new Refusal('A hook needs a git repository, and git finds none that holds this folder.')
  const path = resolve(top, typed)
  const shown = relative(cwd, path)
  const current = readFromDisk(path)
  if (current && !('text' in current))
    throw new Refusal(`${shown} cannot be edited: ${current.cause}. Make it run: envctl check --staged`)
  return {top, path, shown, current}
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}

/** The check goes first in a hook that is already there, since that may end with `exit` or `exec`. */
export function installHook(cwd: string, installer: Installer): {change: HookChange; shown: string} {
  const {top, path, shown, current} = locate(cwd)
  const nearest = [...upward(cwd, top)].map((folder) => join(folder, PROJECT_BIN)).find(hasEntry)
  const bins = new Set([nearest ? relative(top, nearest) : [], PROJECT_BIN].flat())
  const block = blockFor(installer, [...bins].map((bin) => quoted(`./${bin}`)).join(' '))
  if (!current) {
    if (hasEntry(path) && typeOnDisk(path) !== 'file')
      throw new Refusal(`${shown} is a dangling link or no regular file. Remove it first.`)
    writeAll([{file: textFile(path, SHEBANG + OWN + block), mode: 0o755}], cwd)
    return {change: 'installed', shown}
  }

  const {text} = current
  const hasShebang = text.startsWith('#!')
  if ((hasShebang && !SHELL.test(text)) || text.includes('\r\n')) {
    throw new Refusal(
      `${shown} is not a shell script with LF line ends, so envctl leaves it alone. Make it run: envctl check --staged`,
    )
  }
  if (!isExecutable(path))
    throw new Refusal(
      `${shown} is not executable, so git skips it. Make it executable or remove it, then run this again.`,
    )
  const at = hasShebang ? lineEnd(text, 0) + 1 : 0
  const fresh = BLOCK.test(text)
    ? text.replace(BLOCK, () => block)
    : text.slice(0, at).padEnd(at, '\n') + block + text.slice(at)
  if (fresh !== text) writeAll([{file: {...current, text: fresh}}], cwd)
  return {change: fresh === text ? 'unchanged' : BLOCK.test(text) ? 'updated' : 'added', shown}
}

export function uninstallHook(cwd: string): {change: HookChange; shown: string} {
  const {path, shown, current} = locate(cwd)
  if (!current || !BLOCK.test(current.text)) return {change: 'absent', shown}
  const rest = current.text.replace(BLOCK, '')
  if (rest === SHEBANG + OWN) removeFile(path, cwd)
  else writeAll([{file: {...current, text: rest.replace(OWN, '')}}], cwd)
  return {change: 'removed', shown}
}
