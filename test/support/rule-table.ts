import {describe, expect, test} from 'vitest'

import {check} from '../../src'
import {brief, project} from './project'

/**
 * Tests a rule by rows of [behaviour, files, findings, options]. The findings are this rule's, written as
 * `severity file:line VARIABLE`. In the options, `tracked` makes a git repository and `only` demands that no
 * other rule fires. Every row also shows that `--fix` settles, mends what it says it can, and adds no finding.
 */
export function ruleTable(rule, rows) {
  describe(rule, () => {
    test.each(rows.map(([behaviour, files, expected, options = {}]) => [behaviour, files, expected, options]))(
      '%s',
      async (_, files, expected, {tracked, only, ...options}) => {
        const folder = project(files)
        if (tracked) folder.track(...tracked)
        const run = async (more) => (await check({cwd: folder.dir, ...options, ...more})).findings
        const findings = await run()
        const own = findings.filter((finding) => only || finding.rule === rule)
        expect(own.map((finding) => brief(finding).replace(`${rule} `, ''))).toEqual(expected)
        for (const {message, hint} of own) expect(message && hint).toBeTruthy()
        if (!findings.some(({fixable}) => fixable)) return

        const identity = ({rule, file, variable}) => `${rule} ${file} ${variable}`
        const left = await run({fix: true})
        expect(findings.filter(({fixable}) => !fixable).map(identity)).toEqual(
          expect.arrayContaining(left.map(identity)),
        )
        const settled = folder.snapshot()
        await run({fix: true})
        expect(folder.snapshot()).toEqual(settled)
      },
    )
  })
}
