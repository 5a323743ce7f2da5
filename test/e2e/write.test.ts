import {existsSync} from 'node:fs'

import {expect, test} from 'vitest'

import {textFile} from '../../src/formats/text'
import {writeAll} from '../../src/workspace/write'
import {project} from '../support/project'

test('a failure after files are in place puts them back', () => {
  const dir = project({old: 'old', gone: 'gone'})
  const writes = ['old', 'sub/new'].map((name) => ({file: textFile(dir.path(name), 'fresh')}))
  expect(() => writeAll(writes, dir.dir, [dir.path('gone'), dir.path('absent')])).toThrow('Every file is as it was')
  expect(dir.snapshot()).toEqual({old: 'old', gone: 'gone'})
  expect(existsSync(dir.path('sub'))).toBe(false)
})
