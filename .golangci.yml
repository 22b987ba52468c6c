version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - nilerr
    - revive
    - unconvert
    - usetesting
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
