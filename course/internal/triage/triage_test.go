package triage_test

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/staff"
	"lockstep/course/internal/triage"
	"lockstep/grader"
)

const readable = "package counter\ntype Counter struct{}\nfunc New(int) *Counter { return nil }\nfunc (c *Counter) Next(int) int { return 0 }\n"

// desk is a class with one piece of unread work, with the same code, for each of some owners.
type desk struct {
	*coursetest.Class
	scope triage.Scope
}

func newDesk(t *testing.T, address string, kind gradebook.UnreadKind, owners ...string) desk {
	c := coursetest.NewClass(t, address, "[[assignment]]\nid = \"warmup\"\n")
	for _, owner := range owners {
		c.Write(func(tx *gradebook.Tx) error {
			return tx.KeepUnread(t.Context(), gradebook.Unread{
				Student: owner, Assignment: "warmup", Code: "c0de", Kind: kind, Exercises: []string{"warmup/counter"}, Name: "mine.zip",
				Delivery: gradebook.Delivery{At: c.Time("2027-03-01"), Clock: gradebook.Stated},
			}, grader.Snapshot{Files: map[string][]byte{"unread/work/mine.go": []byte(readable)}})
		})
	}
	return desk{c, triage.Scope{Course: c.Course, Assignments: c.Course.Assignments, Students: []string{"ada", "ben"}, Everybody: true}}
}

func (d desk) pieces() (pieces [][]triage.Case) {
	d.View(func(l *gradebook.Ledger) { pieces = triage.Pieces(d.scope.Cases(l)) })
	return pieces
}

func (d desk) assign(t *testing.T, piece []triage.Case, to string) error {
	_, _, err := triage.Assign(t.Context(), d.Book, d.Course, piece, triage.Assignment{Student: to})
	return err
}

func (d desk) redate(t *testing.T, to string) error {
	_, err := d.scope.Redate(t.Context(), d.Book, d.Time("2027-03-01"), d.Time(to), gradebook.Decision{})
	return err
}

// successes counts those of some acts, all begun at once.
func successes(acts ...func() error) int {
	var all sync.WaitGroup
	var count atomic.Int32
	for _, act := range acts {
		all.Go(func() {
			if act() == nil {
				count.Add(1)
			}
		})
	}
	all.Wait()
	return int(count.Load())
}

func TestOnlyOneOfRivalRulingsIsRecorded(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		d := newDesk(t, address, gradebook.Nameless, "")
		piece, other := d.pieces()[0], coursetest.Open(t, address)
		assert.Equal(t, 1, successes(
			func() error { return d.assign(t, piece, "ada") },
			func() error { return d.assign(t, piece, "ben") },
			func() error {
				return triage.Dismiss(t.Context(), other, d.Course, piece, gradebook.Dismissed, gradebook.Decision{})
			},
		))
		d.View(func(l *gradebook.Ledger) { assert.Len(t, l.Rulings("warmup", "c0de"), 1) })
	})
}

func TestOnlyOneOfRivalTimesIsRecorded(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		d := newDesk(t, address, gradebook.Misplaced, "ada")
		to := func(day string) func() error { return func() error { return d.redate(t, "2027-03-"+day) } }
		assert.Equal(t, 1, successes(to("02"), to("03"), to("04"), to("05")))
	})
}

func TestWorkIsNotAssignedAtATimeThatWasCorrected(t *testing.T) {
	d := newDesk(t, coursetest.SQLite(t), gradebook.Misplaced, "ada")
	piece := d.pieces()[0]
	require.NoError(t, d.redate(t, "2027-03-02"))
	var refusal *staff.Refusal
	require.ErrorAs(t, d.assign(t, piece, ""), &refusal)
	assert.True(t, refusal.Conflict)
	require.NoError(t, d.assign(t, d.pieces()[0], ""))
}

func TestARulingOnAnothersCopyIsNoRival(t *testing.T) {
	d := newDesk(t, coursetest.SQLite(t), gradebook.Misplaced, "ada", "ben")
	pieces := d.pieces()
	require.Len(t, pieces, 2)
	for _, piece := range pieces {
		assert.NoError(t, d.assign(t, piece, ""))
	}
}
