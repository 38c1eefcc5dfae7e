package assignments

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

const (
	testedDir  = "assignments/hidden/q/"
	shownTest  = "[[test]]\nname = 'TestA'\npoints = 1\n"
	hiddenTest = "[[test]]\nname = 'TestB'\npoints = 2.5\nhidden = true\n"
)

func tested(changes map[string]string) map[string]string {
	texts := map[string]string{
		testedDir + "exercise.toml": "title = 'A'\n" + shownTest + hiddenTest, testedDir + "q.go": "package q", testedDir + "figure.png": "",
		testedDir + "q_test.go":        "package q\nfunc TestA(t *testing.T)\nfunc TestMain(m *testing.M)\nfunc Testify()",
		testedDir + "q_Hidden_test.go": "package q_test\nfunc TestB(t *testing.T)\nfunc max()",
		testedDir + "testdata/in.md":   "a\r\n", testedDir + "testdata/hidden/in": "", ModuleFile: "module coursework",
	}
	for name, text := range changes {
		texts[testedDir+name] = text
	}
	return texts
}

func TestAnExerciseByTestsOwnsThemAndHidesSome(t *testing.T) {
	e, found := under(t, tested(nil)).Find("hidden/q")
	require.True(t, found)
	assert.Equal(t, []exercise.Check{exercise.Build, exercise.Rules, exercise.Tests}, e.Checks())
	assert.Equal(t, 3.5, e.MaxPoints())
	assert.Contains(t, Terms(e), "| `TestB` | 2.5 | yes |")
	assert.Equal(t, "a\r\n", string(e.Own[testedDir+"testdata/in.md"]), "data keeps its bytes")

	public := []string{ModuleFile, testedDir + "exercise.toml", testedDir + "q.go", testedDir + "q_test.go", testedDir + "testdata/in.md"}
	assert.ElementsMatch(t, public, slices.Collect(maps.Keys(e.Public().Own)))
	assert.ElementsMatch(t, append(public, testedDir+"q_Hidden_test.go", testedDir+"testdata/hidden/in"), slices.Collect(maps.Keys(e.Own)))
}

func TestMistakesInAnExerciseByTests(t *testing.T) {
	const title = "title = 'A'\n"
	for want, changes := range map[string]map[string]string{
		"exercise.toml:2: an exercise with a [[test]] is graded by its tests alone; remove family": {"exercise.toml": title + "family = 'queue'\n" + shownTest + hiddenTest},
		`exercise.toml:2: a solution cannot import "testing"`:                                      {"exercise.toml": title + "imports = ['testing']\n" + shownTest + hiddenTest},
		"exercise.toml:2: TestB in q_Hidden_test.go has no [[test]]":                               {"exercise.toml": title + shownTest},
		"exercise.toml:6: the test TestA is listed twice":                                          {"exercise.toml": title + shownTest + shownTest + hiddenTest},
		"exercise.toml:5: students get q_test.go, which holds TestA":                               {"exercise.toml": title + shownTest + "hidden = true\n" + hiddenTest},
		"exercise.toml:6: students do not get q_Hidden_test.go":                                    {"exercise.toml": title + shownTest + "[[test]]\nname = 'TestB'\npoints = 1"},
		"exercise.toml:3: the test needs its points":                                               {"exercise.toml": title + "[[test]]\nname = 'TestA'\n" + hiddenTest},
		`exercise.toml:5: unknown key "hiden"; did you mean "hidden"?`:                             {"exercise.toml": title + shownTest + "hiden = true"},
		`exercise.toml:3: no _test.go file beside this one has the test "TestA"`:                   {"q_test.go": "package q"},
		"q_test.go:2:":                             {"q_test.go": "package q\nfunc TestA("},
		"more_test.go:2: this would replace Go":    {"more_test.go": "package q\nfunc max()"},
		"q_test.go:1: a graded test must be built": {"q_test.go": "//go:build lockstep\n\npackage q\nfunc TestA(t *testing.T)"},
		"hidden.go: only tests and their data":     {"hidden.go": "package q"},
	} {
		_, err := BuiltIn().Under(folder(tested(changes)))
		assert.ErrorContains(t, err, testedDir+want)
	}
}
