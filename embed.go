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
// It holds no tests, so that editing one rebuilds nothing. A pattern cannot leave files out, so each
// folder has three, for the names that differ from *_test.go in the _, the e or the s. The pattern
// assignments/*[^.]?? takes the folders there, and no Go file.
//
//go:embed assignments/*[^_]????.go assignments/*[^e]??.go assignments/*[^s]?.go
//go:embed checker/*[^_]????.go checker/*[^e]??.go checker/*[^s]?.go
//go:embed checker/*/*[^_]????.go checker/*/*[^e]??.go checker/*/*[^s]?.go
//go:embed grader/*[^_]????.go grader/*[^e]??.go grader/*[^s]?.go
//go:embed grader/*/*[^_]????.go grader/*/*[^e]??.go grader/*/*[^s]?.go
//go:embed grader/internal/*/*[^_]????.go grader/internal/*/*[^e]??.go grader/internal/*/*[^s]?.go
//go:embed hardware/*/*[^_]????.go hardware/*/*[^e]??.go hardware/*/*[^s]?.go
//go:embed internal/*/*[^_]????.go internal/*/*[^e]??.go internal/*/*[^s]?.go
//go:embed checker/*/*/*[^_]????.go checker/*/*/*[^e]??.go checker/*/*/*[^s]?.go
//go:embed families/*/*[^_]????.go families/*/*[^e]??.go families/*/*[^s]?.go
//go:embed stress/*[^_]????.go stress/*[^e]??.go stress/*[^s]?.go
//go:embed assignments/*[^.]?? grader/render/page grader/scaling/*.tmpl grader/console/demo
//go:embed go.mod go.sum embed.go families/families.go hardware/figures.go cmd/student cmd/internal/cli/*.go
//go:embed docs/bench.md docs/checks.md docs/commands.md docs/cost.md docs/history.md docs/kit.md
//go:embed docs/library.md docs/memory.md docs/student.md docs/submissions.md docs/test.md
var Source embed.FS

// InEveryCopy reports whether students have a file of [Source] whatever their course has released.
// That leaves out helpers of tests, selftest, and the assignments' handouts and starters. The warm-up
// stays, since it is public, and demo and doctor run it.
func InEveryCopy(name string) bool {
	folders := strings.Split(path.Dir(name), "/")
	switch {
	case slices.ContainsFunc(folders, isForTests):
		return false
	case folders[0] == "assignments" && len(folders) > 1:
		return folders[1] == "kit" || folders[1] == "warmup"
	}
	return true
}

func isForTests(folder string) bool { return strings.HasSuffix(folder, "test") }
