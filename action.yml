name: envctl
description: Checks env files, compose files and Dockerfiles, and annotates the pull request
branding: {icon: check-circle, color: green}
inputs:
  args:
    description: Paths and flags for envctl check, split at white space, such as --strict
    default: ''
  sarif-file:
    description: Also write a SARIF report of every finding to this file, for code scanning. Relative to the workspace
    default: ''
  since:
    description: Report only what is new since this branch, tag or commit, which is fetched if need be. Empty reports all
    default: ''
  working-directory:
    description: The folder to check, such as the path that actions/checkout was given
    default: .
runs:
  using: composite
  steps:
    - name: Build envctl
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts --no-audit --no-fund && node scripts/build.mjs
    - name: envctl check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the script as variables, so that the shell never runs their text.
      env:
        ENVCTL_ARGS: ${{ inputs.args }}
        ENVCTL_SARIF_FILE: ${{ inputs.sarif-file }}
        ENVCTL_SINCE: ${{ inputs.since }}
        ENVCTL_BASE_SHA: ${{ github.event.pull_request.base.sha }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"
