# An edit to one file causes drift in another, so both hooks look at the whole repository on every commit.
- id: envctl-check
  name: envctl check
  description: Finds drift between env files, compose files and their contract, and secrets baked into images
  language: node
  entry: envctl check --staged
  pass_filenames: false
  always_run: true
- id: envctl-generate
  name: envctl generate
  description: Rewrites the outputs that envctl.yaml lists under generate
  language: node
  entry: envctl generate
  pass_filenames: false
  always_run: true
