# An edit to one file causes drift in another, so both hooks look at the whole repository on every commit.
- id: envctl-check
  name: envctl check
  description: Finds drift between env files, compose files and their contract, and secrets baked into images
  language: node
  # Outside a commit, envctl takes pre-commit's range in place of HEAD, or with none reports everything.
  entry: envctl check --staged --since HEAD
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
- id: envctl-check-all
  name: envctl check
  description: As envctl-check, and old findings fail too
  language: node
  entry: envctl check --staged
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
- id: envctl-generate
  name: envctl generate
  description: Rewrites the outputs that envctl.yaml lists under generate
  language: node
  entry: envctl generate
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
