// npm's Windows shims start the program on the first line of bin/run.js, and Windows may have no `sh`.
import {readFileSync, writeFileSync} from 'node:fs'

const BIN = new URL('../bin/run.js', import.meta.url)

if (process.platform === 'win32')
  writeFileSync(BIN, readFileSync(BIN, 'utf8').replace(/^#!.*/, '#!/usr/bin/env -S node --'))
