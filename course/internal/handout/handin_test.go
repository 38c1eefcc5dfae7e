package handout

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
	"lockstep/grader/work"
)

func TestAnUntouchedHandoutHoldsNoWork(t *testing.T) {
	tree, err := work.Read(written(t, Catalogue()))
	require.NoError(t, err)
	result := tree.Find(assignments.All())
	assert.Empty(t, result.Found, "though .lockstep has the solved warm-up")
	assert.Empty(t, result.Unread)
}

func TestTheREADMESaysHowToHandIn(t *testing.T) {
	course := sample(t)
	assert.Contains(t, string(repository(t, course)["README.md"]), "make one zip of the assignment's folder")
	course.GitHub.Org = "mpp"
	assert.Contains(t, string(repository(t, course)["README.md"]), "Each push hands it in")
}
