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
    # The floors of docs/architecture.md, from the ground up. A file must meet every rule that takes it.
    # Child-side code must build from the standard library and Porcupine alone, so its rules are strict.
    depguard:
      rules:
        leaves:
          files: ["${config-path}/*.go", "${config-path}/internal/**", "!$test"]
          list-mode: lax
          allow: [lockstep/internal/]
          deny:
            - { pkg: lockstep, desc: every floor may import these }
        checker:
          files: ["${config-path}/checker/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/anishathalye/porcupine, lockstep/checker]
        stress:
          files: ["${config-path}/stress/**", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/checker, lockstep/stress]
        hardware:
          files: ["${config-path}/hardware/**", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/checker, lockstep/hardware]
        catalogue:
          files: ["${config-path}/assignments/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/pelletier/go-toml/v2, lockstep$, lockstep/internal/]
        kit:
          files: ["${config-path}/assignments/kit/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        solutions:
          files:
            - "${config-path}/assignments/*/*/**"
            - "${config-path}/reference/**"
            - "${config-path}/grader/console/demo/**"
            - "!$test"
          list-mode: strict
          allow: [$gostd, lockstep/assignments/kit, lockstep/reference/]
        # As for a course's own family; see familyMayImport in grader/own.go.
        families:
          files: ["${config-path}/families/**", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/assignments/kit, lockstep/checker, lockstep/families, lockstep/hardware, lockstep/stress]
        harness:
          files: ["${config-path}/grader/harness/**", "!$test"]
          list-mode: strict
          allow: [$gostd, lockstep/checker, lockstep/families, lockstep/grader/job, lockstep/grader/report, lockstep/hardware, lockstep/internal/exercise, lockstep/stress]
        grader:
          files: ["${config-path}/grader/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: lockstep/course, desc: a folder imports only from the floors below it }
            - { pkg: lockstep/cmd, desc: a folder imports only from the floors below it }
        course:
          files: ["${config-path}/course/**", "!$test"]
          list-mode: lax
          deny:
            - { pkg: lockstep/cmd, desc: a folder imports only from the floors below it }
        student:
          files: ["${config-path}/cmd/student/**", "${config-path}/cmd/internal/**"]
          list-mode: lax
          deny:
            - { pkg: lockstep/cmd/instructor, desc: students get these commands without the instructor's side }
            - { pkg: lockstep/course, desc: students get these commands without the instructor's side }
            - { pkg: lockstep/grader/selftest, desc: students get these commands without the instructor's side }
        cobra:
          files: ["$all", "!${config-path}/cmd/**"]
          list-mode: lax
          deny:
            - { pkg: github.com/spf13, desc: only cmd knows the command line }
        reference:
          files: ["$all", "!${config-path}/reference/**"]
          list-mode: lax
          deny:
            - { pkg: lockstep/reference, desc: no binary may hold a solution }
        parent:
          files:
            - "${config-path}/cmd/**"
            - "${config-path}/course/**"
            - "${config-path}/grader/**"
            - "!${config-path}/grader/harness/**"
            - "!$test"
          list-mode: lax
          allow: [lockstep/checker/failure, lockstep/checker/history, lockstep/checker/spec, lockstep/checker/testjob, lockstep/hardware/litmus]
          deny:
            - { pkg: lockstep/checker, desc: it is linked into the child alone }
            - { pkg: lockstep/families, desc: it is linked into the child alone }
            - { pkg: lockstep/grader/harness, desc: it is linked into the child alone }
            - { pkg: lockstep/hardware/, desc: it is linked into the child alone }
            - { pkg: lockstep/stress, desc: it is linked into the child alone }
        # What the parent takes from the child's side must not bring the scheduler with it.
        both-sides:
          files:
            - "${config-path}/checker/{failure,history,historyfile,spec,testjob}/**"
            - "${config-path}/grader/{job,report}/**"
            - "${config-path}/hardware/*.go"
            - "${config-path}/hardware/litmus/**"
            - "${config-path}/internal/{english,exercise}/**"
            - "!$test"
          list-mode: strict
          allow: [$gostd, github.com/anishathalye/porcupine, lockstep/checker/failure, lockstep/checker/history, lockstep/checker/spec, lockstep/checker/testjob, lockstep/grader/report, lockstep/hardware$, lockstep/internal/english, lockstep/internal/exercise]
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
