import {defineConfig} from 'vitest/config'

/** Ends a run with one plain line. An error outside any test, such as a file that does not load, counts as a failure. */
const totals = {
  onTestRunEnd(modules, unhandledErrors) {
    const states = modules.flatMap(({children}) => [...children.allTests()].map((test) => test.result().state))
    const count = (wanted) => states.filter((state) => state === wanted).length
    const suites = modules.flatMap((module) => [module, ...module.children.allSuites()])
    const broken = suites.filter((suite) => suite.errors().length > 0).length + unhandledErrors.length
    console.log(`${count('passed')} passed, ${count('failed') + broken} failed, ${count('skipped')} skipped`)
  },
}

export default defineConfig({
  test: {
    reporters: ['minimal', totals],
    projects: [
      {
        test: {
          name: 'everyday',
          include: ['test/**/*.test.ts'],
          exclude: ['test/slow/**'],
          testTimeout: 60_000,
          chaiConfig: {truncateThreshold: 400},
        },
      },
      {test: {name: 'slow', include: ['test/slow/**/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000}},
    ],
  },
})
