import {serve} from '../editor/server'
import {resolve} from '../paths'
import {defineCommand} from './command'

export const lsp = defineCommand({
  summary: 'Start the language server, on stdin and stdout',
  description: 'An editor starts it. It writes no file.',
  usage: 'lsp [--stdio]',
  flags: {stdio: {type: 'boolean', description: 'Accepted for the editors that pass it: stdio is the only transport'}},

  run() {
    serve(process.stdin, process.stdout, resolve(__dirname, 'rules.md'))
    // The protocol's `exit` ends the process.
    return new Promise<number>(() => undefined)
  },
})
