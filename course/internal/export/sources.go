package export

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lockstep/course/internal/gradebook"
)

// WriteSources fills a new folder with <exercise>/<student>/*.go, so that each exercise is a set
// of submissions as MOSS and JPlag take it. It gives the number of submissions.
func (g *Grades) WriteSources(ctx context.Context, book *gradebook.Book, dir string) (count int, err error) {
	err = replaceFolder(dir, func(root string) error {
		folders := names{}
		for _, s := range g.students {
			folder := folders.take(s.ID, "")
			for _, a := range s.totals {
				for _, e := range a.Work {
					if e.Counted == nil {
						continue
					}
					snapshot, err := book.Source(ctx, e.Counted.Source)
					if err != nil {
						return err
					}
					if err := writeFlat(filepath.Join(root, filepath.FromSlash(e.ID), folder), e.ID, snapshot.Files); err != nil {
						return err
					}
					count++
				}
			}
		}
		return nil
	})
	return count, err
}

// writeFlat puts the student's other packages beside the exercise's own files, since MOSS looks
// into no subfolder.
func writeFlat(dir, exercise string, files map[string][]byte) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	taken := names{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if stem, isGo := strings.CutSuffix(strings.TrimPrefix(name, exercise+"/"), ".go"); isGo {
			if err := os.WriteFile(filepath.Join(dir, taken.take(stem, ".go")), files[name], 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}

// names gives out the entries of one folder. They are safe on every system and in a shell, and
// differ in more than case.
type names map[string]bool

func (taken names) take(wanted, extension string) string {
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-.@", r) {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.60s", wanted))
	if stem = strings.TrimRight(stem, "."); strings.IndexAny(stem, "-.") == 0 || !filepath.IsLocal(stem) {
		stem = "_" + stem
	}
	name := stem + extension
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s~%d%s", stem, n, extension)
	}
	taken[strings.ToLower(name)] = true
	return name
}
