// Small models of the libraries with which applications load `.env`. Each reads one statement at a time, from where
// Compose's reader finds one, so a rejected line hides no other.
import {lineEnd, type Range} from '../../text'
import type {ApplicationReader, Reader} from '../entry'
import {readGo} from './go'
import {readPhp} from './php'
import {readPython} from './python'
import {readRuby} from './ruby'
import type {Statement} from './statement'

const APPLICATIONS: Readonly<Record<ApplicationReader, {label: string; read: (text: string) => Statement}>> = {
  'python-dotenv': {label: 'python-dotenv', read: readPython},
  phpdotenv: {label: 'phpdotenv', read: readPhp},
  'ruby-dotenv': {label: "Ruby's dotenv", read: readRuby},
  godotenv: {label: 'godotenv', read: readGo},
}

/** How far past a statement a reader may look for a closing quote. */
const REACH = 8192

export function applicationsIn(readers: readonly Reader[]): ApplicationReader[] {
  return readers.filter((reader): reader is ApplicationReader => reader in APPLICATIONS)
}

export function labelOf(reader: ApplicationReader): string {
  return APPLICATIONS[reader].label
}

export function readAs(reader: ApplicationReader, text: string, {start, end}: Range): Statement {
  return APPLICATIONS[reader].read(text.slice(start, lineEnd(text, end) + REACH).replace(/\r\n?/g, '\n'))
}

/** Most lines are like this, and every reader takes them as typed. */
export function isPlain(text: string, {start, end}: Range): boolean {
  return /^[A-Za-z_]\w*=[\w./:@,+=%-]*\r?$/.test(text.slice(start, lineEnd(text, end)))
}
