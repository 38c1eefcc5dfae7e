// Package owners keeps records with those whom they belong to. Records hang on the ids of students
// and assignments, which people edit, so it remembers what each id stood for, and notices when the
// same student or assignment turns up under another.
package owners

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/internal/tty"
)

// Change says that the records under an id seem to have lost their owner.
type Change struct {
	Kind     gradebook.Kind
	Old, New string // New is empty where no id is the evident one
	Why      string
}

// Register compares the ids in a course's files with those in its gradebook.
type Register struct {
	book    *gradebook.Book
	listed  map[gradebook.Kind]map[string]gradebook.Traits // in the files
	known   map[gradebook.Kind]map[string]gradebook.Owner  // in the book
	Changes []Change
}

var kinds = []gradebook.Kind{gradebook.OfStudent, gradebook.OfAssignment}

// Read makes the register of a course. It writes nothing.
func Read(ctx context.Context, book *gradebook.Book, c *config.Course, students []roster.Student) (r *Register, err error) {
	r = &Register{
		book: book, known: map[gradebook.Kind]map[string]gradebook.Owner{},
		listed: map[gradebook.Kind]map[string]gradebook.Traits{gradebook.OfStudent: studentTraits(students), gradebook.OfAssignment: assignmentTraits(c)},
	}
	for _, kind := range kinds {
		if r.known[kind], err = book.Owners(ctx, kind); err != nil {
			return nil, err
		}
	}
	r.Changes = studentChanges(r.known[gradebook.OfStudent], r.listed[gradebook.OfStudent])
	return r, book.View(ctx, func(l *gradebook.Ledger) error {
		r.Changes = append(r.Changes, assignmentChanges(r.known[gradebook.OfAssignment], r.listed[gradebook.OfAssignment], l)...)
		return nil
	})
}

// Check refuses a course whose ids have changed, and otherwise remembers what they stand for.
func Check(ctx context.Context, book *gradebook.Book, c *config.Course, students []roster.Student) error {
	r, err := Read(ctx, book, c, students)
	switch {
	case err != nil:
		return err
	case len(r.Changes) > 0:
		return r.Refusal()
	case book.ReadOnly():
		return nil
	}
	return r.remember(ctx)
}

func (r *Register) remember(ctx context.Context) error {
	var writes []func(*gradebook.Tx) error
	for _, kind := range kinds {
		for id, traits := range r.listed[kind] {
			if o := r.known[kind][id]; !o.Seen || o.Kept || !reflect.DeepEqual(o.Traits, traits) {
				writes = append(writes, func(tx *gradebook.Tx) error { return tx.Remember(ctx, kind, id, traits, false) })
			}
		}
		for id, o := range r.known[kind] {
			if _, listed := r.listed[kind][id]; !listed && !o.Records { // so that it is new if it comes back
				writes = append(writes, func(tx *gradebook.Tx) error { return tx.Forget(ctx, kind, id) })
			}
		}
	}
	if len(writes) == 0 {
		return nil
	}
	return r.book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, write := range writes {
			if err := write(tx); err != nil {
				return err
			}
		}
		return nil
	})
}

const mostListed = 10

// Refusal lists the changes with their remedies, or is nil if there are none.
func (r *Register) Refusal() error {
	if len(r.Changes) == 0 {
		return nil
	}
	var lines []string
	for _, c := range r.Changes[:min(len(r.Changes), mostListed)] {
		lines = append(lines, tty.Line(fmt.Sprintf("  %s: lockstep rename %s %s %s", c.Why, c.Kind, word(c.Old), word(cmp.Or(c.New, "NEW")))))
	}
	if more := len(r.Changes) - mostListed; more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return fmt.Errorf("ids have changed, and scores, extensions and overrides would lose their owners:\n%s\n"+
		"Put the ids back, or carry the records over: `lockstep rename --all` does so wherever the new id is named.\n"+
		"Where they belong under the old id, give rename --keep in place of the new one", strings.Join(lines, "\n"))
}

var bare = regexp.MustCompile(`^[\pL\pN@._+-]+$`)

// word quotes an id for a shell.
func word(id string) string {
	if bare.MatchString(id) {
		return id
	}
	return "'" + strings.ReplaceAll(id, "'", `'\''`) + "'"
}

// Listed reports whether the course's files have an id.
func (r *Register) Listed(kind gradebook.Kind, id string) bool {
	_, listed := r.listed[kind][id]
	return listed
}

// Rename carries records over, all or none. A change without a new id leaves them where they are,
// and is not noticed again.
func (r *Register) Rename(ctx context.Context, changes []Change, who string) error {
	return r.book.Write(ctx, func(tx *gradebook.Tx) error {
		ids := map[gradebook.Kind]map[string]string{gradebook.OfStudent: {}, gradebook.OfAssignment: {}}
		for _, c := range changes {
			o := r.known[c.Kind][c.Old]
			if !o.Records {
				return fmt.Errorf("the gradebook has no records of the %s %q, so there is nothing to rename", c.Kind, c.Old)
			}
			if traits, listed := r.listed[c.Kind][c.Old]; listed && (c.New == "" || !o.Seen) {
				o.Traits = traits
			}
			if c.New != "" {
				ids[c.Kind][c.Old] = c.New
			}
			if err := tx.Remember(ctx, c.Kind, c.Old, o.Traits, c.New == ""); err != nil {
				return err
			}
		}
		for _, kind := range kinds {
			if err := tx.Rename(ctx, kind, ids[kind], who); err != nil {
				return err
			}
		}
		return nil
	})
}

// withRecords lists the ids whose records need an owner, in order.
func withRecords(known map[string]gradebook.Owner) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(known)), func(id string) bool { return !known[id].Records || known[id].Kept })
}

var padding = regexp.MustCompile(`(^|\D)0+(\d)`)

// loose gives an id without what spreadsheets and typists change: case, and leading zeros.
func loose(id string) string { return padding.ReplaceAllString(strings.ToLower(id), "$1$2") }
