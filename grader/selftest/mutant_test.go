package selftest

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	header   = "A mistake: of some kind.\n\nkind: race\ncheck: schedules\n"
	original = "package p\nfunc f() {\n\tone()\n\ttwo()\n\tone()\n}\n"
)

func TestMutants(t *testing.T) {
	for name, tc := range map[string]struct{ text, want, fails string }{
		"indentation is ignored": {text: header + "-- replace --\none()\n  two()\n\n-- with --\nx()\n", want: "package p\nfunc f() {\nx()\n\tone()\n}\n"},
		"edits follow each other": {
			text: header + "-- replace --\r\ntwo()\r\n-- with --\r\nx()\r\n-- replace --\nx()\none()\n-- with --\n", want: "package p\nfunc f() {\n\tone()\n\n}\n",
		},
		"a file replaces all":  {text: header + "-- new.go --\npackage q\n", want: "package q\n"},
		"from is enough":       {text: header + "from: lists/coarse\n", want: original},
		"only whole lines":     {text: header + "-- replace --\ntwo\n-- with --\n", fails: "occur 0 times"},
		"only once":            {text: header + "-- replace --\none()\n-- with --\n", fails: "occur 2 times"},
		"no with":              {text: header + "-- replace --\none()\n", fails: "no -- with --"},
		"nothing to replace":   {text: header + "-- replace --\n\n-- with --\n", fails: "is empty"},
		"a stray section":      {text: header + "-- ../x.go --\n", fails: "unexpected section"},
		"no change":            {text: header, fails: "changes nothing"},
		"a misspelt key":       {text: header + "promis: FCFS\n", fails: "promis"},
		"no sentence":          {text: "kind: race\ncheck: schedules\n", fails: "sentence"},
		"no kind":              {text: "Wrong.\ncheck: schedules\n", fails: "no kind"},
		"no such check":        {text: "Wrong.\nkind: race\ncheck: schedule\n", fails: "check: line"},
		"from leaves the tree": {text: header + "from: ../x\n", fails: "no folder of a solution"},
	} {
		t.Run(name, func(t *testing.T) {
			m, err := parseMutant([]byte(tc.text))
			var files map[string]string
			if err == nil {
				files, err = m.apply(map[string]string{"p.go": original})
			}
			if tc.fails != "" {
				assert.ErrorContains(t, err, tc.fails)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, tc.want, files["p.go"]+files["new.go"])
		})
	}
}

func TestRenamePackage(t *testing.T) {
	assert.Equal(t, "// package coarse\npackage lazy // x\n", renamePackage("// package coarse\npackage coarse // x\n", "lazy"))
}

func FuzzMutant(f *testing.F) {
	f.Add(header + "promise: FCFS\nfrom: a/b\n-- replace --\ntwo()\n-- with --\nx()\n")
	f.Add(header + "-- a.go --\npackage a\n")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parseMutant([]byte(text))
		if err != nil {
			return
		}
		require.NotEmpty(t, m.kind)
		solution := map[string]string{"p.go": original}
		if files, err := m.apply(solution); err == nil {
			require.NotEmpty(t, files)
		}
		require.Equal(t, original, solution["p.go"])
	})
}

func TestAMutantMayNameSeveralKinds(t *testing.T) {
	m := mutant{kind: "consistency or panic"}
	require.True(t, m.accepts("consistency") && m.accepts("panic"))
	require.False(t, m.accepts("deadlock"))
}
