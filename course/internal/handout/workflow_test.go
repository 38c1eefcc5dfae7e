package handout

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"lockstep/course/internal/config"
)

type workflow struct {
	On          map[string]yaml.Node
	Permissions map[string]string
	Concurrency struct {
		Cancel bool `yaml:"cancel-in-progress"`
	}
	Jobs map[string]struct {
		Timeout int `yaml:"timeout-minutes"`
		Steps   []struct{ Run string }
	}
}

func workflowOf(t *testing.T, when config.Actions) (text []byte, parsed workflow) {
	t.Helper()
	course := sample(t)
	course.GitHub.Actions = when
	text = repository(t, course)[Workflow]
	require.NoError(t, yaml.Unmarshal(text, &parsed))
	return text, parsed
}

func TestTheWorkflowIsFrugalAndHasNoPower(t *testing.T) {
	for when, events := range map[config.Actions][]string{config.OnPush: {"push", "workflow_dispatch"}, config.Manual: {"workflow_dispatch"}} {
		text, w := workflowOf(t, when)
		assert.Equal(t, events, slices.Sorted(maps.Keys(w.On)))
		assert.Equal(t, map[string]string{"contents": "read"}, w.Permissions)
		assert.True(t, w.Concurrency.Cancel)
		assert.Len(t, w.Jobs, 1)
		assert.Positive(t, w.Jobs["check"].Timeout)
		assert.NotContains(t, string(text), "secrets")
		for _, step := range w.Jobs["check"].Steps {
			assert.NotContains(t, step.Run, "${{", "an input must reach the shell as data")
		}
	}
	text, _ := workflowOf(t, config.Off)
	assert.Nil(t, text)
}

// Given go.mod itself, setup-go would install the first release of that version, without its fixes.
func TestWorkflowsInstallTheLatestPatchOfOurGo(t *testing.T) {
	module, err := os.ReadFile("../../../go.mod")
	require.NoError(t, err)
	ours, err := os.ReadFile("../../../.github/workflows/ci.yml")
	require.NoError(t, err)
	theirs, _ := workflowOf(t, config.OnPush)
	version := regexp.MustCompile(`(?m)^go (\d+\.\d+)`).FindSubmatch(module)[1]
	latest := regexp.MustCompile(`go-version: ` + string(version) + `\.x\s+check-latest: true`)
	for _, text := range []string{string(ours), string(theirs)} {
		assert.Len(t, latest.FindAllString(text, -1), strings.Count(text, "actions/setup-go@"))
	}
}

func TestWorkflowsPassActionlint(t *testing.T) {
	if _, err := exec.LookPath("actionlint"); err != nil {
		require.Empty(t, os.Getenv("CI"), "CI must have actionlint on PATH")
		t.Skip("actionlint is not on PATH")
	}
	files, err := filepath.Glob("../../../.github/workflows/*.yml")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, when := range []config.Actions{config.OnPush, config.Manual} {
		text, _ := workflowOf(t, when)
		files = append(files, filepath.Join(t.TempDir(), string(when)+".yml"))
		require.NoError(t, os.WriteFile(files[len(files)-1], text, 0o666))
	}
	run(t, "", nil, append([]string{"actionlint"}, files...)...)
}
