package selftest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
)

func TestRulesWeakenEachOrderAndHastenEachFree(t *testing.T) {
	for id, want := range map[string]string{
		"memory/peterson": "no-fence seqcst-to-acqrel no-fence seqcst-to-acqrel acquire-to-relaxed acquire-to-relaxed release-to-relaxed",
		"memory/seqlock":  "acquire-to-relaxed no-fence release-to-relaxed acquire-to-relaxed no-fence",
		"reclaim/hazard":  "frees-at-once frees-regardless frees-before-use",
		"reclaim/counted": "frees-at-once frees-regardless frees-at-once",
		"stacks/treiber":  "",
	} {
		e, found := assignments.BuiltIn().Find(id)
		require.True(t, found)
		var rules []string
		for _, m := range ruleSubjects(subjectsOf("../../reference", e)) {
			_, err := m.program()
			require.NoError(t, err, m.name)
			rules = append(rules, m.name[:strings.LastIndex(m.name, "-at-")])
		}
		assert.Equal(t, want, strings.Join(rules, " "), id)
	}
}
