import {window, workspace, type ExtensionContext, type WorkspaceFolder} from 'vscode'
import {LanguageClient} from 'vscode-languageclient/node'

import {serverFor} from './server'

const FILES = [
  '{.env*,*.env,env.*,*.env.*,*Dockerfile*,*Containerfile*,.dockerignore}',
  '*.{yaml,yml,js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro,py,go,rb,php,java,kt,cs,rs,sh}',
]

const clients = new Map<string, LanguageClient>()

function start(folder: WorkspaceFolder): void {
  // Starting the server runs code from the workspace.
  if (!workspace.isTrusted || folder.uri.scheme !== 'file') return
  const server = serverFor(folder.uri.fsPath, process.env)
  if (!server) {
    window.setStatusBarMessage(`envctl is not installed in ${folder.name}, nor on the PATH`, 10_000)
    return
  }
  const {command, args, env} = server
  const client = new LanguageClient(
    'envctl',
    {command, args, options: {cwd: folder.uri.fsPath, env}},
    {
      workspaceFolder: folder,
      documentSelector: FILES.map((name) => ({
        scheme: 'file',
        pattern: {baseUri: folder.uri.toString(), pattern: `**/${name}`},
      })),
      initializationOptions: {scan: workspace.getConfiguration('envctl', folder).get('scan')},
    },
  )
  clients.set(folder.uri.toString(), client)
  void client.start()
}

function stop({uri}: WorkspaceFolder): void {
  void clients.get(uri.toString())?.stop()
  clients.delete(uri.toString())
}

export function activate(context: ExtensionContext): void {
  workspace.workspaceFolders?.forEach(start)
  context.subscriptions.push(
    workspace.onDidChangeWorkspaceFolders(({added, removed}) => {
      removed.forEach(stop)
      added.forEach(start)
    }),
  )
}

export async function deactivate(): Promise<void> {
  await Promise.all([...clients.values()].map((client) => client.stop()))
}
