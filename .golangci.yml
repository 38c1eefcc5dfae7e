version: "2"

run:
  build-tags: [slow]

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - modernize
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    gocognit:
      min-complexity: 25
    nolintlint:
      require-explanation: true
      require-specific: true
    testifylint:
      disable: [float-compare, require-error]
    # Who may import whom. Child-side code is linked with a student's and must build from the
    # standard library and Porcupine alone, so its rules are strict. Tests are exempt.
    depguard:
      rules:
        data:
          files: ["**/internal/exercise/*.go", "**/grader/report/*.go", "**/grader/job/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/internal/exercise, lockstep/grader/report]
        catalogue:
          files: ["${config-path}/assignments/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/pelletier/go-toml/v2, lockstep$, lockstep/internal/english, lockstep/internal/exercise, lockstep/internal/spelling]
        kit:
          files: ["${config-path}/assignments/kit/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        solutions:
          files: ["${config-path}/assignments/*/*/*.go", "${config-path}/reference/**", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/assignments/kit, lockstep/reference/]
        checker:
          files: ["${config-path}/checker/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/anishathalye/porcupine
            - lockstep/checker
            - lockstep/internal/exercise
            - lockstep/grader/job
            - lockstep/grader/report
        engines:
          files: ["${config-path}/stress/**", "${config-path}/hardware/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - lockstep/checker
            - lockstep/hardware
            - lockstep/internal/exercise
            - lockstep/grader/job
            - lockstep/grader/report
            - lockstep/stress
        stand-ins:
          files: ["${config-path}/checker/sim/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - lockstep/checker
            - lockstep/internal/exercise
            - lockstep/grader/job
            - lockstep/grader/report
            - lockstep/checker/sim
        harness:
          files: ["${config-path}/grader/harness/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - lockstep/checker
            - lockstep/hardware
            - lockstep/internal/exercise
            - lockstep/grader/job
            - lockstep/grader/report
            - lockstep/stress
        families:
          files: ["${config-path}/families/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - lockstep/assignments/kit
            - lockstep/checker
            - lockstep/hardware
            - lockstep/internal/exercise
            - lockstep/families
            - lockstep/grader/harness
            - lockstep/grader/job
            - lockstep/grader/report
            - lockstep/checker/sim/context
            - lockstep/stress
        grader:
          files: ["${config-path}/grader/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: lockstep/checker, desc: the parent never runs the engines }
            - { pkg: lockstep/hardware, desc: the parent never runs the engines }
            - { pkg: lockstep/stress, desc: the parent never runs the engines }
            - { pkg: lockstep/course, desc: students get the grader without the instructor's side }
            - { pkg: lockstep/internal/cli, desc: commands call the grader and not the reverse }
        student:
          files: ["${config-path}/cmd/student/**", "${config-path}/internal/cli/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: lockstep/course, desc: students get these commands without the instructor's side }
        parent:
          files: ["${config-path}/cmd/**", "${config-path}/course/**", "${config-path}/internal/cli/**", "${config-path}/grader/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: lockstep/reference, desc: no binary may hold a solution }
            - { pkg: lockstep/families, desc: it is linked into the child alone }
            - { pkg: lockstep/grader/harness, desc: it is linked into the child alone }
            - { pkg: lockstep/checker/sim, desc: it is linked into the child alone }
  exclusions:
    presets: [std-error-handling]
    rules:
      # A signature is fixed whether or not a solution needs every argument, and a loop may spin.
      - path: ^(assignments/[^/]+/[^/]+|reference|grader/console/demo)/
        linters: [revive]
        text: unused-parameter|empty-block
      # A stand-in's functions and methods are documented by their originals.
      - path: ^checker/sim/[^/]+/
        linters: [revive]
        text: "exported: exported (function|method)"
      # Second solutions are written unlike ours on purpose.
      - path: ^reference/second/
        linters: [revive, modernize, gocritic]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [lockstep]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
