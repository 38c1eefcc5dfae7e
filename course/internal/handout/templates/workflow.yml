# Practice feedback. The grade is made on the instructor's side.
name: Lockstep

on:
<%- if .OnPush %>
  push:
    branches: ["**"]
    paths: ["**.go", "!**_test.go", "!.lockstep/**"]
<%- end %>
  workflow_dispatch:
    inputs:
      exercises:
        description: Assignments or exercises, such as <% .First %> (all, if empty)
        type: string

permissions:
  contents: read

concurrency:
  group: lockstep-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false

      # Its own cache is saved only after a success, and most runs here fail.
      - uses: actions/setup-go@v7
        id: go
        with:
          go-version: 1.26.x
          check-latest: true
          cache: false

      - name: Restore the build cache
        id: build
        uses: actions/cache/restore@v6
        with:
          path: |
            ~/.cache/go-build
            ~/go/pkg/mod
          key: build-${{ runner.os }}-${{ steps.go.outputs.go-version }}-${{ hashFiles('.lockstep/**') }}
          restore-keys: build-${{ runner.os }}-${{ steps.go.outputs.go-version }}-
<%- if .OnPush %>

      # The push before this one may have been cancelled, so its changes may be unchecked.
      - name: Recall the last commit that was checked
        id: checked
        if: github.event_name == 'push'
        uses: actions/cache/restore@v6
        with:
          path: ${{ runner.temp }}/checked
          key: checked-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: checked-
<%- end %>

      - name: Check
        id: check
        env:
          EXERCISES: ${{ inputs.exercises }}
          BEFORE: ${{ github.event.before }}
          # The flags with which Lockstep builds your code, so that Go compiles its library only once.
          GOFLAGS: -trimpath -gcflags=all=-dwarf=false
          # Only for building Lockstep itself, which is quicker so. The race detector still runs.
          CGO_ENABLED: "0"
          GOGC: "off"
          GOMEMLIMIT: 1GiB
        run: |
          echo "::remove-matcher owner=go::"
          read -ra patterns <<<"$EXERCISES"
          flags=(--format github --skip bench --html "$RUNNER_TEMP/report.html")
          if [[ $GITHUB_EVENT_NAME == push ]]; then
            last=$(cat "$RUNNER_TEMP/checked" 2>/dev/null || true)
            for commit in "$last" "$BEFORE"; do
              if [[ $commit != "$GITHUB_SHA" ]] && git cat-file -e "$commit^{commit}" 2>/dev/null; then
                flags+=(--since "$commit")
                break
              fi
            done
          fi
          status=0
          go tool lockstep check "${flags[@]}" -- "${patterns[@]}" || status=$?
          # When a signal kills its tool, go tool exits with 0.
          if [[ ! -s $RUNNER_TEMP/report.html ]]; then
            echo "::error title=Lockstep::The check stopped without a report. That says nothing about your code."
            exit 2
          fi
          if ((status < 2)); then
            echo "$GITHUB_SHA" >"$RUNNER_TEMP/checked"
            echo "finished=true" >>"$GITHUB_OUTPUT"
          fi
          exit "$status"

      - name: Keep the report
        if: ${{ !cancelled() }}
        continue-on-error: true # as on Enterprise Server, or when the storage is full
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: ${{ runner.temp }}/report.html
          if-no-files-found: ignore
          retention-days: 7
<%- if .OnPush %>

      - name: Remember this commit
        if: ${{ !cancelled() && steps.check.outputs.finished && github.event_name == 'push' }}
        uses: actions/cache/save@v6
        with:
          path: ${{ runner.temp }}/checked
          key: ${{ steps.checked.outputs.cache-primary-key }}
<%- end %>

      - name: Save the build cache
        if: ${{ !cancelled() && steps.check.outputs.finished && steps.build.outputs.cache-hit != 'true' }}
        uses: actions/cache/save@v6
        with:
          path: |
            ~/.cache/go-build
            ~/go/pkg/mod
          key: ${{ steps.build.outputs.cache-primary-key }}
