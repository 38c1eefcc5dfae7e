//go:build slow

package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lockstep/internal/scripttest"
)

// TestInstall builds clones of the last commit.
func TestInstall(t *testing.T) {
	params := scripttest.Params(t, "testdata/install")
	params.Cmds["quotes"] = quotes
	params.Cmds["follow"] = scripttest.Command(follow)
	testscript.Run(t, params)
}

var codeBlock = regexp.MustCompile("(?s)\n```(\\w+) ?(\\S*)\n(.*?)```\n")

// follow PAGE goes through a page's code blocks: it runs those of the shell, and saves those that name a file.
func follow(ts *testscript.TestScript, args []string) {
	var commands []string
	for _, block := range codeBlock.FindAllStringSubmatch(ts.ReadFile(args[0]), -1) {
		if language, file, text := block[1], block[2], block[3]; language == "sh" {
			commands = append(commands, text)
		} else if file != "" {
			commands = append(commands, fmt.Sprintf("mkdir -p %s\ncat >%s <<'END OF BLOCK'\n%sEND OF BLOCK\n", path.Dir(file), file, text))
		}
	}
	if len(commands) == 0 {
		ts.Fatalf("%s has no commands", args[0])
	}
	ts.Check(ts.Exec("sh", "-ec", strings.Join(commands, "")))
}

// quotes BINARY DIR asserts that a binary holds a passage of some file in a folder, or if negated,
// of none. The warm-up does not count, since its solution is public.
func quotes(ts *testscript.TestScript, negated bool, args []string) {
	binary, files := ts.ReadFile(args[0]), os.DirFS(ts.MkAbs(args[1]))
	var quoted []string
	ts.Check(fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.Contains(path.Dir(name), "warmup") {
			return err
		}
		text, err := fs.ReadFile(files, name)
		if slices.ContainsFunc(passages(string(text)), func(p string) bool { return strings.Contains(binary, p) }) {
			quoted = append(quoted, name)
		}
		return err
	}))
	if negated != (len(quoted) == 0) {
		ts.Fatalf("%s quotes %d files of %s: %v", args[0], len(quoted), args[1], quoted)
	}
}

// passages cuts text into pieces too long for a solution to share one with its starter.
func passages(text string) []string {
	const length = 300
	var pieces []string
	for ; len(text) >= length; text = text[length:] {
		pieces = append(pieces, text[:length])
	}
	return pieces
}
