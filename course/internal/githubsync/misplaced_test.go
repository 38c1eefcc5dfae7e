package githubsync

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep"
)

func TestAPushWithMisplacedWorkIsNotGreen(t *testing.T) {
	starter, err := lockstep.Source.ReadFile("assignments/" + counterFile)
	require.NoError(t, err)
	w := newWorld(t, "ada")
	w.files[counterFile] = starter
	w.publish()
	ada := w.clone("ada")
	hand := func(files ...string) (status string) {
		commit := ada.push(files...)
		w.collect("ada")
		w.grade("ada")
		w.post()
		said := w.said("ada", commit)
		require.NotEmpty(t, said)
		return said[len(said)-1]
	}
	const told = `failure: Not graded: "counter.go". Work belongs in warmup/counter/, in place of the starter`
	assert.Contains(t, hand("counter.go", string(starter)+"var mine int\n"), told)
	assert.Contains(t, hand("notes.txt", "it is still there"), told)
	assert.Contains(t, hand(peterson+"/peterson.go", "package peterson // right\n"), told, "though what was graded passes")
	assert.Contains(t, w.github.Repo("hw-ada").Comments[0].Body, "Work belongs in warmup/counter/")

	assert.Contains(t, hand(counterFile, solution("right")), "success: warmup: 10/10")
	assert.Empty(t, w.class.Term("ada").Assignments[0].Holding())
}
