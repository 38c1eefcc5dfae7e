package course

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/grader/console"
)

const (
	demoCourse = `name = "A sample class"
effort = 0.1
skip = ["stress", "bench"]

[[assignment]]
id = "warmup"
due = "2026-03-01"
late = { percent_per_day = 10, max_days = 3 }
`
	demoRoster = "id,name\n1001,Early Bird\n1002,Lost Update\n1003,Spin Lock\n1004,Second Try\n1005,No Show\n"
)

// demoDownloads is what the sample class hands in: each student's attempt, before the due date and after it.
var demoDownloads = []struct {
	folder, at string
	attempts   map[string]string
}{
	{"on-time", "2026-03-01 18:00", map[string]string{"1001": "retry", "1002": "lostupdate", "1003": "spinlock", "1004": "lostupdate"}},
	{"late", "2026-03-03 09:00", map[string]string{"1004": "retry"}},
}

// DemoClass grades a sample class, and leaves its course in the user's cache folder.
func DemoClass(ctx context.Context, stdout, stderr io.Writer) error {
	dir, err := writeDemoClass()
	if err != nil {
		return fmt.Errorf("cannot write the sample class: %w", err)
	}
	at := Place{Dir: dir, Database: filepath.Join(dir, config.DefaultDatabase)}
	if err := Init(ctx, io.Discard, InitOptions{Place: at}); err != nil {
		return err
	}
	fmt.Fprint(stdout, "\n── A class ──\nFive students hand in those attempts. One mends theirs two days late, at 10% a day.\n\n")
	for i, download := range demoDownloads {
		out := stdout
		if i < len(demoDownloads)-1 {
			out = io.Discard
		}
		// The code is our own, so it needs no sandbox, and the demo runs on any system.
		if err := Grade(ctx, out, stderr, nil, GradeOptions{
			Place: at, From: filepath.Join(dir, download.folder), At: download.at,
			WorkerOptions: WorkerOptions{NoSandbox: true, Workers: -1},
		}); err != nil {
			return err
		}
	}
	if strings.ContainsRune(dir, ' ') {
		dir = `"` + dir + `"`
	}
	fmt.Fprintf(stdout, `
Its dashboard:      lockstep serve --course %s --workers 0
One student's case: lockstep show --course %[1]s 1004
Your own course:    lockstep init DIR
`, dir)
	return nil
}

// writeDemoClass replaces the class of the last demo.
func writeDemoClass() (string, error) {
	cache, err := os.UserCacheDir()
	dir := filepath.Join(cache, "lockstep", "demo-class")
	if err != nil || os.RemoveAll(dir) != nil || os.MkdirAll(dir, 0o700) != nil {
		if dir, err = os.MkdirTemp("", "demo-class-"); err != nil {
			return "", err
		}
	}
	files := map[string][]byte{config.File: []byte(demoCourse), "roster.csv": []byte(demoRoster)}
	for _, download := range demoDownloads {
		for student, attempt := range download.attempts {
			if files[filepath.Join(download.folder, student, "warmup", "counter", "counter.go")], err = console.DemoAttempt(attempt); err != nil {
				return "", err
			}
		}
	}
	for name, text := range files {
		if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o700); err != nil {
			return "", err
		}
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			return "", err
		}
	}
	return dir, nil
}
