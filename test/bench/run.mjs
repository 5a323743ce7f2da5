// Times whole processes in paired runs. Usage: npm run bench [-- --no-peers]
import {execFileSync, spawnSync} from 'node:child_process'
import {mkdtempSync, readFileSync, rmSync} from 'node:fs'
import {cpus, tmpdir} from 'node:os'
import {join} from 'node:path'
import {fileURLToPath} from 'node:url'

import {sourceTree, track, typicalProject, write} from './projects.mjs'

const BIN = fileURLToPath(new URL('../../bin/run.js', import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), 'envctl-bench-'))
const ENV = {PATH: process.env.PATH, HOME: scratch, DO_NOT_TRACK: '1', VARLOCK_TELEMETRY_DISABLED: '1'}
const EMPTY = join(scratch, 'empty.js')

function folderOf(name, files) {
  const folder = join(scratch, name)
  write(folder, files)
  track(folder)
  return folder
}

function repositoryOf(count) {
  const entries = Array.from({length: count}, (_, number) =>
    Object.entries(typicalProject(number)).map(([name, text]) => [`app${number}/${name}`, text]),
  )
  return folderOf(`many${count}`, Object.fromEntries(entries.flat()))
}

function time({cwd, args, node = process.execPath, env}) {
  const start = performance.now()
  const {status, stdout, stderr} = spawnSync(node, args, {cwd, env: {...ENV, ...env}, encoding: 'utf8'})
  if (status !== 0) throw new Error(`${args.join(' ')} exited ${status}\n${stdout}${stderr}`)
  return performance.now() - start
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/** Runs the two in turn, so that a change in the machine's load hits both alike. */
function compare(label, pairs, subject, baseline = {cwd: scratch, args: [EMPTY], node: subject.node}) {
  for (let warmUp = 0; warmUp < 2; warmUp++) [baseline, subject].forEach(time)
  const samples = Array.from({length: pairs}, () => [time(subject), time(baseline)])
  const [own, base] = [0, 1].map((side) => median(samples.map((sample) => sample[side])).toFixed(0))
  console.log(
    `${label.padEnd(46)} ${median(samples.map(([a, b]) => a / b))
      .toFixed(2)
      .padStart(6)} x  (${own} ms against ${base} ms)`,
  )
}

function peakMemory(cwd) {
  const probe = join(scratch, 'probe.js')
  write(scratch, {'probe.js': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))"})
  return Math.round(Number(spawnSync(process.execPath, ['-r', probe, BIN, 'check'], {cwd, env: ENV}).stderr) / 1024)
}

function comparePeers(cwd) {
  const peers = join(scratch, 'peers')
  write(peers, {'package.json': '{}'})
  // varlock needs Node 22, which the npm package for this platform has ready built.
  const node22 = `node-${process.platform === 'darwin' ? 'bin-darwin' : process.platform}-${process.arch}`
  // Without a version, npm takes the last release that supports the running Node.
  const packages = ['dotenv-diff@2.8.1', 'varlock@1.20.0', `${node22}@22`]
  execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', ...packages], {
    cwd: peers,
    stdio: 'ignore',
  })
  const peer = (name) => {
    const {version, bin} = JSON.parse(readFileSync(join(peers, 'node_modules', name, 'package.json'), 'utf8'))
    return [`${name} ${version}`, join(peers, 'node_modules', name, bin[name] ?? bin)]
  }
  const {'.env': values, '.env.example': example} = typicalProject(0)
  const [diffLabel, diff] = peer('dotenv-diff')
  const diffRun = {cwd: folderOf('diff', {'.env': values, '.env.example': example}), args: [diff, '--compare']}
  compare(`${diffLabel} --compare, env files alone`, 41, diffRun)
  const [lockLabel, lock] = peer('varlock')
  const node = join(peers, 'node_modules', node22, 'bin/node')
  compare(`${lockLabel} load, on Node 22`, 21, {
    cwd: folderOf('lock', {'.env': values, '.env.schema': example}),
    args: [lock, 'load'],
    node,
  })
  compare('one project, against dotenv-diff', 41, {cwd, args: [BIN, 'check']}, diffRun)
}

try {
  write(scratch, {
    'empty.js': '',
    'read.js':
      "const fs = require('fs'); for (const d of fs.readdirSync('src')) for (const f of fs.readdirSync(`src/${d}`)) fs.readFileSync(`src/${d}/${f}`, 'utf8')",
  })
  console.log(
    `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}. Against an empty script, unless it says otherwise.`,
  )
  const one = folderOf('one', typicalProject(0))
  const [fifty, many] = [50, 500].map(repositoryOf)
  const check = (cwd, ...flags) => ({cwd, args: [BIN, 'check', ...flags]})
  compare('one project', 41, check(one))
  compare('one project, --staged', 41, check(one, '--staged'))
  compare('one project, with no code cache', 21, {...check(one), env: {ENVCTL_NO_CACHE: '1'}})
  compare('500 projects', 7, check(many))
  compare('500 projects, against 50', 7, check(many), check(fifty))
  console.log(`${'500 projects, peak memory'.padEnd(46)} ${String(peakMemory(many)).padStart(6)} MB`)
  const sources = folderOf('sources', sourceTree())
  compare('--scan of 10,000 files, against reading them', 11, check(sources, '--scan'), {
    cwd: sources,
    args: [join(scratch, 'read.js')],
  })
  if (!process.argv.includes('--no-peers')) comparePeers(one)
} finally {
  rmSync(scratch, {recursive: true, force: true})
}
