package grader

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestEngineChangesOnlyWithWhatCanChangeAVerdict(t *testing.T) {
	digest := func(changed, addition string) string {
		files := fstest.MapFS{}
		for name, text := range map[string]string{
			"go.mod":                         "require github.com/anishathalye/porcupine v1.3.",
			"checker/explore.go":             "package checker\n",
			"grader/internal/rules/rules.go": "package rules\n",
			"grader/render/text.go":          "package render\n",
			"assignments/kit/cell.go":        "package kit\n",
			"assignments/queues.go":          "package assignments\n",
			"families/queue/queue.go":        "package queue\nimport \"lockstep/checker/gen\"\n",
			"checker/gen/script.go":          "package script\n",
			"families/stack/stack.go":        "package stack\n",
		} {
			if name == changed {
				text += addition
			}
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		return digestEngines(files).of("families/queue")
	}
	for name, matters := range map[string]bool{
		"go.mod": true, "checker/explore.go": true, "grader/internal/rules/rules.go": true, "assignments/kit/cell.go": true,
		"families/queue/queue.go": true, "checker/gen/script.go": true,
		"grader/render/text.go": false, "assignments/queues.go": false, "families/stack/stack.go": false,
	} {
		assert.Equal(t, matters, digest(name, "var x = 1") != digest("", ""), name)
	}
	assert.Equal(t, digest("", ""), digest("checker/explore.go", "// A comment.\n"))
}
