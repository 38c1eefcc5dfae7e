package install

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestJoiningKeepsWhatAModuleHas(t *testing.T) {
	const sum = "example.org/a v1.0.0 h1:abc="
	joined, err := Module{Sum: []byte(sum), Mod: []byte(`// Mine.
module example.org/m

go 1.21

toolchain go1.22.1

require (
	example.org/a v1.0.0 // pinned
	golang.org/x/sync v0.1.0
	golang.org/x/sys v0.999.0
	lockstep v0.0.0
)

replace lockstep => ../checkout
`)}.Joined()
	require.NoError(t, err)
	for _, kept := range []string{"// Mine.", "example.org/a v1.0.0 // pinned", "x/sys v0.999.0\n", "\ngo 1.26", "lockstep => ./.lockstep", "tool lockstep/"} {
		assert.Contains(t, string(joined.Mod), kept)
	}
	assert.NotRegexp(t, `toolchain|checkout|sync v0.1.0|sync \S+ // indirect|pgx|sqlite|river`, string(joined.Mod))
	assert.True(t, strings.HasPrefix(string(joined.Sum), sum+"\ngithub.com/"))

	again, err := joined.Joined()
	require.NoError(t, err)
	assert.Equal(t, joined, again)
}
