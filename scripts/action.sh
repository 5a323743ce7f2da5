#!/usr/bin/env bash
# The check step of action.yml, which gives its inputs as ENVCTL_ variables.
set -efo pipefail

envctl() { node -- "$GITHUB_ACTION_PATH/bin/run.js" "$@"; }
commit_of() { git rev-parse --quiet --verify --end-of-options "$1^{commit}"; }

fail() {
  echo "::error title=envctl::$1" >&2
  exit 2
}

fetch() {
  GIT_TERMINAL_PROMPT=0 git fetch --quiet --no-tags --no-recurse-submodules "$@" ||
    fail 'The history that "since" needs could not be fetched. Check its value, or give actions/checkout fetch-depth: 0.'
}

# Whether HEAD is GitHub's trial merge of a pull request, and the ref names the branch that it goes into.
is_base_of_merge() {
  [[ $GITHUB_REF == refs/pull/*/merge && $(commit_of HEAD) == "$GITHUB_SHA" ]] &&
    [[ ${1#origin/} == "$GITHUB_BASE_REF" || $1 == "$ENVCTL_BASE_SHA" ]]
}

# Prints the commit to compare with, once the clone has it.
base_commit() {
  commit_of HEAD >/dev/null || fail '"since" needs a git checkout. If actions/checkout has a path, set working-directory to it.'
  if is_base_of_merge "$1"; then
    # The first parent is the very commit that was merged with. The event's base.sha may be older.
    commit_of HEAD^1 >/dev/null || fetch --depth=2 origin "$GITHUB_SHA"
    commit_of HEAD^1
    return
  fi
  [[ $(git rev-parse --is-shallow-repository) == false ]] || fetch --unshallow origin "$(commit_of HEAD)"
  commit_of "$1" || commit_of "origin/$1" || { fetch -- origin "${1#origin/}" && commit_of FETCH_HEAD; }
}

# The report has every finding: code scanning would take one that "since" leaves out for mended.
write_sarif() {
  local report status=0
  report=$(envctl check --format sarif $ENVCTL_ARGS 2>/dev/null) || status=$?
  [[ $status -le 1 && -n $report ]] || fail 'No SARIF report could be made. Run envctl check --format sarif to see why.'
  { mkdir -p -- "$(dirname -- "$1")" && printf '%s\n' "$report" >"$1"; } || fail 'sarif-file could not be written.'
}

sarif=$ENVCTL_SARIF_FILE
if [[ -n $sarif ]]; then
  # From the workspace, as the step that uploads it counts.
  [[ $sarif == /* || $sarif == [A-Za-z]:* ]] || sarif=${GITHUB_WORKSPACE:-$PWD}/$sarif
  [[ ! -f $sarif ]] || rm -- "$sarif"
fi

since=()
# The push that makes a branch has only zeros for its "before".
if [[ -n ${ENVCTL_SINCE//0/} ]]; then
  base=$(base_commit "$ENVCTL_SINCE") || exit 2
  since=(--since "$base")
fi

status=0
envctl check --format github "${since[@]}" $ENVCTL_ARGS || status=$?
if [[ -n $sarif && $status -le 1 ]]; then write_sarif "$sarif"; fi
exit "$status"
