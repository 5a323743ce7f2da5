// Quick questions about a command line, where a doubt is answered with yes.

/** Whether a script gives a name a value of its own: by `=`, `for`, `read` or `getopts`. */
export function assigns(script: string, name: string): boolean {
  const word = name.replace(/\W/g, '.')
  return new RegExp(`(?<![\\w$-])${word}\\+?=|\\b(?:for|read|getopts)(?: +[-\\w:]+){0,8} +${word}\\b`).test(script)
}

/** Whether a command starts a shell, or something else that fills in variables. */
export function startsShell(command: string): boolean {
  return /(?<![\w.-])(?:(?:ba|a|da|z|k|fi)?sh|pwsh|powershell|cmd|su|envsubst|eval|CMD-SHELL)(?![\w-])/.test(command)
}
