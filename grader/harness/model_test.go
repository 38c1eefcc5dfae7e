package harness

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/families"
	"lockstep/grader/job"
)

// The parent takes a reply without a model for a sign of progress, and waits for the next.
func TestAFamilyWithoutWorkloadsStillAnswersForTheModel(t *testing.T) {
	bind := func() families.Family { return families.Family{} }
	text, err := json.Marshal(serve(bind, job.Job{Model: &job.ModelRequest{Cores: []int{1}}}, nil))
	require.NoError(t, err)
	var reply job.Reply
	require.NoError(t, json.Unmarshal(text, &reply))
	assert.Empty(t, reply.Error)
	assert.NotNil(t, reply.Model)
}
