package assignments

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the terms in the handouts from the exercise values")

func TestHandoutsStateWhatIsGraded(t *testing.T) {
	for _, e := range All() {
		t.Run(e.ID, func(t *testing.T) {
			file := filepath.Join(e.Assignment(), "README.md")
			handout, err := os.ReadFile(file)
			require.NoError(t, err)
			section, found := sectionOf(string(handout), e)
			require.True(t, found, "%s needs a heading that starts with ## `%s`", file, e.ID)
			stated, terms := termsBlock.FindString(section), termsBegin+Terms(e)+termsEnd
			require.NotEmpty(t, stated, "the section needs these lines:\n%s", terms)

			if *update {
				require.NoError(t, os.WriteFile(file, []byte(Restate(string(handout), e, Terms(e))), 0o666))
			} else {
				assert.Equal(t, terms, stated, "run: go test ./assignments -update")
			}
			prose := strings.ToLower(strings.Replace(section, stated, "", 1))
			for _, p := range e.Promises {
				assert.Contains(t, prose, strings.ToLower(string(p.Property)), "the section must explain each promise")
			}
		})
	}
}

func TestEveryExerciseHasAStarter(t *testing.T) {
	for _, e := range All() {
		t.Run(e.ID, func(t *testing.T) {
			names, err := filepath.Glob(filepath.Join(e.ID, "*.go"))
			require.NoError(t, err)
			var functions []string
			for _, name := range names {
				file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
				require.NoError(t, err)
				assert.Equal(t, e.Package(), file.Name.Name)
				for _, declaration := range file.Decls {
					if function, ok := declaration.(*ast.FuncDecl); ok {
						functions = append(functions, function.Name.Name)
					}
				}
			}
			assert.Contains(t, functions, "New")
		})
	}
}

func TestPromisesLeavePointsForSafety(t *testing.T) {
	for _, e := range All() {
		assert.Positive(t, e.SafetyPoints(), e.ID)
	}
}

func TestEveryHandoutStatesItsLimits(t *testing.T) {
	for _, e := range All() {
		assert.Equal(t, e.WantsSchedule, len(e.Limits) == 0, "%s; selftest says what its checks reach", e.ID)
	}
}
