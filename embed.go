// Package lockstep carries the source that an installed binary needs: the engines that are
// linked with a submission, the assignments with their handouts and starters, and all that makes
// a student's copy of the command.
package lockstep

import (
	"embed"
	"path"
	"slices"
	"strings"
)

// Source is what handouts are made from, so it must never hold a solution. In a student's copy it
// has only the files of [InEveryCopy], and the starters that are released.
//
//go:embed go.mod go.sum embed.go assignments checker grader hardware internal stress cmd/student
//go:embed docs/bench.md docs/checks.md docs/commands.md docs/cost.md docs/history.md docs/kit.md
//go:embed docs/student.md docs/submissions.md
var Source embed.FS

// InEveryCopy reports whether students have a file of [Source] whatever their course has released.
// That leaves out tests, selftest, and the assignments' handouts and starters. The warm-up stays,
// since it is public, and demo and doctor run it.
func InEveryCopy(name string) bool {
	folders := strings.Split(path.Dir(name), "/")
	switch {
	case strings.HasSuffix(name, "_test.go"), slices.ContainsFunc(folders, isForTests), strings.HasPrefix(name, "internal/cli/selftest"):
		return false
	case folders[0] == "assignments" && len(folders) > 1:
		return folders[1] == "kit" || folders[1] == "warmup"
	}
	return true
}

func isForTests(folder string) bool { return folder == "testdata" || strings.HasSuffix(folder, "test") }
