package gradebook

import (
	"context"
	"database/sql"
	"strings"

	"lockstep/grader"
)

// Unread is one sighting of something that was handed in, might be work on an assignment, and is
// no submission. No fetch takes it back.
type Unread struct {
	ID         int64
	Student    string // empty for an entry whose name fits nobody
	Assignment string
	Code       string // what staff call it by; the same for every sighting
	Kind       UnreadKind
	Exercises  []string // those of the assignment that it might be
	Name       string   // its path, from the entry of a download or the top of a repository
	Reason     string
	Source     string // the hash of what was kept of it, or empty
	Delivery
	Undated bool // it came at At or at any time before
}

// UnreadKind says what stands between unread work and a submission.
type UnreadKind string

// The kinds.
const (
	Misplaced UnreadKind = "misplaced" // it looks like code, or cannot be opened
	Document  UnreadKind = "document"  // it shows no code, but nothing else was handed in
	Branch    UnreadKind = "branch"    // it is not on the default branch
	Nameless  UnreadKind = "nameless"  // its entry's name does not say whose it is
	Untimed   UnreadKind = "untimed"   // it lacks only a time
)

// KeepUnread records a sighting, unless one before it said as much.
func (tx *Tx) KeepUnread(ctx context.Context, u Unread, source grader.Snapshot) error {
	exercises := strings.Join(u.Exercises, " ")
	var known bool
	err := tx.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM unread WHERE code = $1 AND student = $2 AND assignment = $3
		AND exercises = $4 AND commit_id = $5 AND kind = $6 AND ($7 OR NOT undated AND at <= $8))`,
		u.Code, u.Student, u.Assignment, exercises, u.Commit, string(u.Kind), u.Undated, Seconds(u.At)).Scan(&known)
	if known || err != nil {
		return err
	}
	if len(source.Files) > 0 || source.Refusal != nil {
		if err := tx.Keep(ctx, source); err != nil {
			return err
		}
		u.Source = source.Hash()
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO unread VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)`,
		tx.NextID(), u.Student, u.Assignment, u.Code, string(u.Kind), exercises, Text(u.Name), Text(u.Reason), u.Source,
		u.Commit, Text(u.Origin), Seconds(u.At), string(u.Clock), u.Undated)
	return err
}

// Ruling is what staff have decided about unread work.
type Ruling struct {
	ID         int64
	Student    string // whose it is, or for whom it is dismissed; empty for everybody
	Assignment string
	Code       string
	Outcome    Outcome
	Decision
}

// Outcome is what a ruling says.
type Outcome string

// The outcomes.
const (
	Assigned  Outcome = "assigned" // it has become a submission
	Dismissed Outcome = "dismissed"
	Reopened  Outcome = "reopened" // a dismissal is withdrawn
)

// Rule records a ruling.
func (tx *Tx) Rule(ctx context.Context, r Ruling) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO rulings VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		tx.NextID(), r.Student, r.Assignment, r.Code, string(r.Outcome), Text(r.Who), Text(r.Why), Seconds(r.At))
	return err
}

type ruled struct{ assignment, code string }

// Unowned lists the sightings of entries whose names fit nobody, oldest first.
func (l *Ledger) Unowned() []*Unread { return l.unowned }

// Rulings lists the rulings on unread work, for any student, oldest first.
func (l *Ledger) Rulings(assignment, code string) []*Ruling {
	return l.rulings[ruled{assignment, code}]
}

func (l *Ledger) addUnread(rows *sql.Rows) error {
	var u Unread
	var exercises string
	if err := rows.Scan(&u.ID, &u.Student, &u.Assignment, &u.Code, &u.Kind, &exercises, &u.Name, &u.Reason, &u.Source,
		&u.Commit, &u.Origin, Time(&u.At), &u.Clock, &u.Undated); err != nil {
		return err
	}
	if u.Exercises = strings.Fields(exercises); u.Student == "" {
		l.unowned, l.judged = append(l.unowned, &u), max(l.judged, u.ID)
	} else {
		r := l.touch(u.Student, u.ID)
		r.Unread = append(r.Unread, &u)
	}
	return nil
}

func (l *Ledger) addRuling(rows *sql.Rows) error {
	var r Ruling
	if err := rows.Scan(&r.ID, &r.Student, &r.Assignment, &r.Code, &r.Outcome, &r.Who, &r.Why, Time(&r.At)); err != nil {
		return err
	}
	key := ruled{r.Assignment, r.Code}
	l.rulings[key], l.judged = append(l.rulings[key], &r), max(l.judged, r.ID)
	return nil
}
