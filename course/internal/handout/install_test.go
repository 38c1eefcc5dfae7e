//go:build slow && unix

package handout

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/grader/install"
)

// job is what a run of the workflow's shell steps leaves.
type job struct {
	status                         int
	log, summary, outputs, checked string
	page                           bool
}

// runSteps runs the shell steps as GitHub's runner does. checked is what its cache restores.
func runSteps(t *testing.T, dir, checked string, env ...string) job {
	t.Helper()
	temp := t.TempDir()
	for name, text := range map[string]string{"summary": "", "outputs": "", "checked": checked} {
		require.NoError(t, os.WriteFile(filepath.Join(temp, name), []byte(text), 0o666))
	}
	env = slices.Concat(os.Environ(), []string{
		"PWD=" + dir, "GITHUB_WORKSPACE=" + dir, "GITHUB_EVENT_NAME=push", "GITHUB_SHA=" + head(t, dir), "EXERCISES=", "BEFORE=",
		"RUNNER_TEMP=" + temp, "GITHUB_STEP_SUMMARY=" + temp + "/summary", "GITHUB_OUTPUT=" + temp + "/outputs",
	}, env)
	var j job
	_, w := workflowOf(t, config.OnPush)
	for _, step := range w.Jobs["check"].Steps {
		if step.Run != "" && j.status == 0 {
			shell := exec.CommandContext(t.Context(), "bash", "-e", "-c", step.Run)
			shell.Dir, shell.Env = dir, env
			out, _ := shell.CombinedOutput()
			j.status, j.log = shell.ProcessState.ExitCode(), j.log+string(out)
		}
	}
	_, err := os.Stat(filepath.Join(temp, "report.html"))
	j.page, j.summary, j.outputs, j.checked = err == nil, read(t, temp, "summary"), read(t, temp, "outputs"), read(t, temp, "checked")
	return j
}

func head(t *testing.T, dir string) string {
	return strings.TrimSpace(run(t, dir, nil, "git", "rev-parse", "HEAD"))
}

func commit(t *testing.T, dir, name, text string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	run(t, dir, nil, "git", "add", ".")
	run(t, dir, nil, "git", "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false", "commit", "-qm", "Work")
	return head(t, dir)
}

func TestTheWorkflowsSteps(t *testing.T) {
	const counter, demos = "warmup/counter/counter.go", "../../../grader/console/demo"
	dir := written(t, sample(t))
	run(t, dir, nil, "git", "init", "-q")
	start := commit(t, dir, "notes.txt", "")
	wrong := commit(t, dir, counter, read(t, demos, "lostupdate/counter.go"))

	j := runSteps(t, dir, "", "BEFORE="+start)
	assert.Equal(t, 1, j.status, j.log)
	assert.Regexp(t, `(?m)^::error file=warmup/counter/counter.go,line=\d+,title=warmup/counter%3A not linearizable::`, j.log)
	assert.Contains(t, j.summary, "**Score: 4/20**")
	assert.Contains(t, j.summary, "value.Load() → 0")
	assert.NotContains(t, j.summary, "queues", "it has not changed")
	assert.Equal(t, job{1, j.log, j.summary, "finished=true\n", wrong + "\n", true}, j)

	commit(t, dir, "notes.txt", "no code")
	j = runSteps(t, dir, wrong, "BEFORE="+wrong)
	assert.Equal(t, 0, j.status, j.log)
	assert.Equal(t, "No exercise was checked.\n", j.summary)
	assert.Contains(t, runSteps(t, dir, start, "BEFORE="+wrong).summary, "4/20", "the run for the push before was cancelled")

	commit(t, dir, counter, read(t, demos, "retry/counter.go"))
	j = runSteps(t, dir, "", "BEFORE="+strings.Repeat("0", 40))
	assert.Equal(t, 0, j.status, j.log)
	assert.Contains(t, j.summary, "**Score: 20/30**", "a new branch has everything checked")

	j = runSteps(t, dir, "", "GITHUB_EVENT_NAME=workflow_dispatch", "EXERCISES=queues")
	assert.Equal(t, 1, j.status, j.log)
	assert.Contains(t, j.summary, "**Score: 0/10**")

	commit(t, dir, Checker+"/"+install.Command+"/main.go", "package main\nimport \"syscall\"\nfunc main() { syscall.Kill(syscall.Getpid(), syscall.SIGKILL); select {} }")
	j = runSteps(t, dir, "")
	assert.Contains(t, j.log, "stopped without a report")
	assert.Equal(t, job{status: 2, log: j.log}, j)
}
