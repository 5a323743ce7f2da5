name: envctl
description: Checks env files, compose files and Dockerfiles, and annotates the pull request
branding: {icon: check-circle, color: green}
inputs:
  args:
    description: Paths and flags for envctl check, split at white space, such as --strict
    default: ''
  sarif-file:
    description: Also write a SARIF report to this file, for code scanning
    default: ''
runs:
  using: composite
  steps:
    - name: Build envctl
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts --no-audit --no-fund && node scripts/build.mjs
    - name: envctl check
      shell: bash
      # Inputs reach the script as variables, so that the shell never runs their text.
      env:
        ENVCTL_ARGS: ${{ inputs.args }}
        ENVCTL_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        set -f
        envctl() { node -- "$GITHUB_ACTION_PATH/bin/run.js" "$@"; }
        if [ -n "$ENVCTL_SARIF_FILE" ]; then
          envctl check --format sarif $ENVCTL_ARGS > "$ENVCTL_SARIF_FILE" || true
        fi
        envctl check --format github $ENVCTL_ARGS
