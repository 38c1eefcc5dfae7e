package multibuffer

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

func TestEachRoleHasOneThread(t *testing.T) {
	for name, tc := range map[string]struct {
		first, second history.Op
		want          bool
	}{
		"two readers":               {gen.Call(0, read, 0), gen.Call(1, read, 1), true},
		"the writer needs no id":    {gen.Call(0, write, 1), gen.Call(1, read, 1), true},
		"two readers with one id":   {gen.Call(0, read, 1), gen.Call(1, read, 1), false},
		"two writers":               {gen.Call(0, write, 1), gen.Call(1, write, 2), false},
		"an id that is not below n": {gen.Call(0, write, 1), gen.Call(1, read, 2), false},
	} {
		assert.Equal(t, tc.want, valid(checker.Scenario{Size: 2, Threads: [][]history.Op{{tc.first}, {tc.second}}}), name)
	}
}
