package console

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path"
	"slices"
	"strings"

	"lockstep/grader"
	"lockstep/internal/exercise"
)

// changedSince keeps the exercises whose source in root differs from that at a git commit, and
// those whose work is not in its place, which no change of theirs would bring up.
func changedSince(ctx context.Context, root, commit string, layout grader.Layout, exercises []exercise.Exercise) ([]exercise.Exercise, error) {
	var folders []string
	for _, args := range [][]string{
		{"ls-files", "-z", "--others", "--exclude-standard"},
		{"diff", "-z", "--name-only", "--no-renames", "--relative", "--end-of-options", commit, "--"},
	} {
		git := exec.CommandContext(ctx, "git", args...)
		git.Dir = root
		names, err := git.Output()
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			return nil, fmt.Errorf("--since %s: name a commit of the repository that holds the submission; git says: %s",
				commit, strings.TrimSpace(string(exit.Stderr)))
		} else if err != nil {
			return nil, fmt.Errorf("--since needs git: %w", err)
		}
		for name := range strings.SplitSeq(string(names), "\x00") {
			if path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
				folders = append(folders, path.Dir(name))
			}
		}
	}
	folders = slices.Compact(folders)
	return slices.DeleteFunc(exercises, func(e exercise.Exercise) bool {
		return !layout.Moved(e) && layout.UnreadFor(e) == nil && !grader.Affected(root, e, folders)
	}), nil
}
