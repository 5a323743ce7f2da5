// Draws the README's picture: the built command's report on fixtures/demo, as an SVG.
// Run: npm run picture. With --print, it writes to stdout.
import {spawnSync} from 'node:child_process'
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'
import {fileURLToPath} from 'node:url'

const COMMAND = 'check fixtures/demo'
const COLUMNS = 100
const [CELL, LINE, MARGIN] = [7.8, 17, 14]
const STYLES = {
  2: 'fill="#9aa4b2"',
  4: 'text-decoration="underline"',
  31: 'fill="#ff7b72"',
  32: 'fill="#7ee787"',
  33: 'fill="#e3b341"',
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

/** What the command prints on a pseudo-terminal, which util-linux's `script` provides. */
function report() {
  const home = mkdtempSync(join(tmpdir(), 'envctl-picture-'))
  const env = {PATH: process.env.PATH, HOME: home, TERM: 'xterm', NODE: process.execPath}
  const line = `stty cols ${COLUMNS}; "$NODE" -- bin/run.js ${COMMAND} 2>/dev/null`
  const {status, stdout} = spawnSync('script', ['-qec', line, '/dev/null'], {env, encoding: 'utf8'})
  rmSync(home, {recursive: true})
  if (status !== 1) throw new Error("There is no report. This needs a build, and util-linux's script command.")
  return stdout.trimEnd().split('\r\n')
}

/** Each word is put at its own column, so that the marker stays in place in any font. */
function draw(line, row) {
  const words = []
  let column = 0
  for (const part of line.split('\x1b')) {
    const [, code, text] = /^(?:\[(\d+)m)?(.*)/.exec(part)
    for (const {0: word, index} of text.matchAll(/\S+/g)) {
      const x = (MARGIN + (column + index) * CELL).toFixed(1)
      const safe = word.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
      const length = (word.length * CELL).toFixed(1)
      const style = STYLES[code] ? ` ${STYLES[code]}` : ''
      words.push(`<text x="${x}" y="${MARGIN + (row + 0.75) * LINE}" textLength="${length}"${style}>${safe}</text>`)
    }
    column += text.length
  }
  return words.join('')
}

const lines = [`\x1b[32m$\x1b[39m envctl ${COMMAND}`, ...report()]
const size = `width="${COLUMNS * CELL + 2 * MARGIN}" height="${lines.length * LINE + 2 * MARGIN}"`
const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${size.match(/\d+/g).join(' ')}" role="img">
<title>envctl ${COMMAND}</title>
<rect ${size} rx="8" fill="#14181f"/>
<g font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="13" fill="#e6edf3">
${lines.map(draw).filter(Boolean).join('\n')}
</g>
</svg>
`
if (process.argv.includes('--print')) process.stdout.write(svg)
else writeFileSync('docs/report.svg', svg)
