package assignments

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

var update = flag.Bool("update", false, "rewrite the terms in the handouts from the exercise values")

// An exercise's section of its handout starts with a heading "## `<id>`…", and has its terms
// between these two lines.
const (
	termsBegin = "<!-- terms -->\n"
	termsEnd   = "<!-- end of terms -->\n"
)

var termsBlock = regexp.MustCompile(`(?s)` + termsBegin + `.*?` + termsEnd)

// terms is the part of a handout that repeats an exercise's values.
func terms(e exercise.Exercise) string {
	number := func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
	var allowed []string
	for _, primitive := range e.Allows {
		allowed = append(allowed, string(primitive))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "**Allowed:** %s.\n\n**Points:** %s in all; %s for `sequential`, %s for `schedules` and `stress` together.\n",
		strings.Join(allowed, "; "), number(e.MaxPoints()), number(e.SequentialPoints()), number(e.SafetyPoints()))
	if len(e.Promises) > 0 {
		text.WriteString("\n| Promise | Bound | Points | Defining |\n|---|---|---|---|\n")
	}
	for _, p := range e.Promises {
		defining := "no"
		if p.Defining {
			defining = "yes"
		}
		fmt.Fprintf(&text, "| %s | %s | %s | %s |\n", p.Name(), number(p.Bound), number(p.Points), defining)
	}
	return termsBegin + text.String() + termsEnd
}

func sectionOf(handout string, e exercise.Exercise) (section string, found bool) {
	heading := "\n## `" + e.ID + "`"
	_, section, found = strings.Cut(handout, heading)
	section, _, _ = strings.Cut(section, "\n## ")
	return heading + section, found
}

func TestHandoutsStateWhatIsGraded(t *testing.T) {
	for _, e := range All() {
		t.Run(e.ID, func(t *testing.T) {
			file := filepath.Join(e.Assignment(), "README.md")
			handout, err := os.ReadFile(file)
			require.NoError(t, err)
			section, found := sectionOf(string(handout), e)
			require.True(t, found, "%s needs a heading that starts with ## `%s`", file, e.ID)
			stated := termsBlock.FindString(section)
			require.NotEmpty(t, stated, "the section needs these lines:\n%s", terms(e))

			if *update {
				mended := strings.Replace(string(handout), section, strings.Replace(section, stated, terms(e), 1), 1)
				require.NoError(t, os.WriteFile(file, []byte(mended), 0o666))
			} else {
				assert.Equal(t, terms(e), stated, "run: go test ./assignments -update")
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
