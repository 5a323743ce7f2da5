// Alpine's `env` and `sh` are BusyBox's, and its `env` has no -S.
import {cpSync, mkdirSync, symlinkSync} from 'node:fs'
import {join} from 'node:path'

import {expect, test} from 'vitest'

import {BIN, project, ROOT} from '../support/project'

const VALUES = {values: 'A=1\nNODE_OPTIONS=--require=./absent.js\n'}
const LINE = ['run', '--env-file', 'values', '--', 'sh', '-c', 'echo "$A $1"; exit 7', 'sh', 'b  c']
const RAN = {status: 7, stdout: '1 b  c\n', stderr: ''}

/** A PATH with BusyBox's programs and Node alone. */
function alpinePath() {
  const folder = project()
  const busybox = folder.exec('sh', ['-c', 'command -v busybox']).stdout.trim()
  expect(folder.exec(busybox, ['--install', '-s', folder.dir]).status).toBe(0)
  symlinkSync(process.execPath, folder.path('node'))
  return folder.dir
}

/** A copy of the package, after the step of its install that picks the first line. */
function installed(env) {
  const copy = project()
  for (const name of ['bin', 'dist', 'scripts']) cpSync(join(ROOT, name), copy.path(name), {recursive: true})
  expect(copy.exec(process.execPath, ['scripts/first-line.mjs'], {env}).status).toBe(0)
  mkdirSync(copy.path('.bin'))
  symlinkSync('../bin/run.js', copy.path('.bin/envctl'))
  return {firstLine: copy.read('bin/run.js').split('\n')[0], command: copy.path('.bin/envctl')}
}

test("BusyBox's sh starts the file as it is packed, and Node leaves --env-file alone", () => {
  const env = {PATH: alpinePath()}
  expect(project(VALUES).exec('sh', [BIN, ...LINE], {env})).toMatchObject(RAN)
})

test("an install beside BusyBox's env gives a command that starts", () => {
  const env = {PATH: alpinePath()}
  const {firstLine, command} = installed(env)
  expect(firstLine).toBe('#!/bin/sh')
  expect(project(VALUES).exec('env', [command, ...LINE], {env})).toMatchObject(RAN)
  expect(project(VALUES).exec('node', ['--', command, ...LINE], {env})).toMatchObject(RAN)
})

test("pre-commit's install gets a line that any identify reads, and any other keeps the one that Windows needs", () => {
  expect(installed({NODE_VIRTUAL_ENV: '/cache/repo/node_env-system'}).firstLine).toBe('#!/bin/sh')
  expect(installed({}).firstLine).toBe('#!/usr/bin/env -S node --')
})
