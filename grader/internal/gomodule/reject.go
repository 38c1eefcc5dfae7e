package gomodule

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"strconv"
	"strings"

	"lockstep/checker/failure"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

var (
	compileError = regexp.MustCompile(`(?m)^\S*?(` + failure.SourceRoot + "|" + dependencyRoot + `)(.+?\.go):(\d{1,9})(?::\d+)?: (.+)`)
	standInName  = regexp.MustCompile(`(?:"lockstep/checker/sim/\w+"|\blogger)\.\w+`)
)

// reject notes the lines that the compiler complains of. It returns nil if there is any new one, which
// makes another attempt worth while.
func (t *testProgram) reject(failed error, main string) error {
	if errors.Is(failed, toolchain.ErrDiskFull) {
		return failed
	}
	var first *refusal
	known := maps.Clone(t.rejected)
	for _, match := range compileError.FindAllStringSubmatch(failed.Error(), -1) {
		line, _ := strconv.Atoi(match[3]) // at most nine digits
		site := report.Site{File: match[2], Line: line}
		if match[1] == failure.SourceRoot {
			site.File = path.Join(t.root.Module.Path, site.File)
		}
		reason := Reason{site, explain(site, match[4])}
		if _, ok := t.rejected[site]; !ok {
			t.rejected[site] = reason.Message
		}
		first = cmp.Or(first, &refusal{reason})
	}
	switch {
	case len(t.rejected) > len(known):
		return nil
	case first != nil:
		return first
	}
	if _, said, ok := strings.Cut(failed.Error(), "\n# "+main+"\n"); ok {
		return &refusal{Reason{Message: "The rewritten copy cannot be linked: " + said}}
	}
	return failed
}

// explain words the compiler's complaint about rewritten code.
func explain(at report.Site, complaint string) string {
	where := fmt.Sprintf("%s:%d", path.Base(at.File), at.Line)
	if name := standInName.FindString(complaint); name != "" && strings.HasPrefix(complaint, "cannot use") {
		return fmt.Sprintf("%s shares a %s with code that is not rewritten, but under the scheduler that type is a stand-in.",
			where, name[strings.LastIndex(name, ".")+1:])
	}
	return fmt.Sprintf("Lockstep's rewritten copy of %s does not compile: %s.", where, complaint)
}
