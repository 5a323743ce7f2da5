// No first line of bin/run.js suits every system. `env -S` is the one that npm's Windows shims understand, and that puts
// no shell between the caller and Node. Where that line cannot work, an install from git changes it to start `sh`.
import {spawnSync} from 'node:child_process'
import {readFileSync, writeFileSync} from 'node:fs'
import {basename} from 'node:path'

const BIN = new URL('../bin/run.js', import.meta.url)

const lacksSplit = () => spawnSync('env', ['-S', 'true']).status !== 0
// pre-commit reads the line itself, and with identify before 2.3 takes `-S` for the program.
const isForPreCommit = basename(process.env.NODE_VIRTUAL_ENV ?? '').startsWith('node_env-')

if (process.platform !== 'win32' && (isForPreCommit || lacksSplit()))
  writeFileSync(BIN, readFileSync(BIN, 'utf8').replace(/^#!.*/, '#!/bin/sh'))
