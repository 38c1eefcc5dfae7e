package gradebook

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
)

// Mark is a score that a member of staff has given to a manual item.
type Mark struct {
	ID                        int64
	Student, Assignment, Item string
	Score                     *float64 // nil withdraws the mark before it
	OutOf                     float64  // what the item was worth then
	Deductions                []config.Deduction
	Comment                   string // for the student
	Who                       string
	At                        time.Time
}

// Comment is a remark for the student on a line of their work.
type Comment struct {
	ID                  int64
	Student, Assignment string
	Exercise            string // empty for a written answer
	Source              string // the hash of the snapshot, or of the document
	File                string
	Line                int
	Text                string
	Withdraws           int64 // if set, this only withdraws the comment with that id
	Who                 string
	At                  time.Time
}

// Release lets posts carry an assignment's marks and comments, or ends that.
type Release struct {
	ID         int64
	Assignment string
	Released   bool
	Who        string
	At         time.Time
}

// Mark records a mark, which takes the place of any before it.
func (tx *Tx) Mark(ctx context.Context, m Mark) error {
	deductions, err := json.Marshal(m.Deductions)
	if err == nil {
		_, err = tx.ExecContext(ctx, `INSERT INTO marks VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
			tx.NextID(), m.Student, m.Assignment, m.Item, m.Score, m.OutOf, string(deductions), Text(m.Comment), Text(m.Who), Seconds(m.At))
	}
	return err
}

// Comment records a comment.
func (tx *Tx) Comment(ctx context.Context, c Comment) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO comments VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)`,
		tx.NextID(), c.Student, c.Assignment, c.Exercise, c.Source, Text(c.File), c.Line, Text(c.Text), c.Withdraws, Text(c.Who), Seconds(c.At))
	return err
}

// Release records a release, which takes the place of any before it.
func (tx *Tx) Release(ctx context.Context, r Release) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO releases VALUES ($1, $2, $3, $4, $5)`, tx.NextID(), r.Assignment, r.Released, Text(r.Who), Seconds(r.At))
	return err
}

func (l *Ledger) addMark(rows *sql.Rows) error {
	var m Mark
	var deductions []byte
	if err := rows.Scan(&m.ID, &m.Student, &m.Assignment, &m.Item, &m.Score, &m.OutOf, &deductions, &m.Comment, &m.Who, Time(&m.At)); err != nil {
		return err
	}
	r := l.touch(m.Student, m.ID)
	r.Marks = append(r.Marks, &m)
	return json.Unmarshal(deductions, &m.Deductions)
}

func (l *Ledger) addComment(rows *sql.Rows) error {
	var c Comment
	if err := rows.Scan(&c.ID, &c.Student, &c.Assignment, &c.Exercise, &c.Source, &c.File, &c.Line, &c.Text, &c.Withdraws, &c.Who, Time(&c.At)); err != nil {
		return err
	}
	r := l.touch(c.Student, c.ID)
	r.Comments = append(r.Comments, &c)
	return nil
}

func (l *Ledger) addRelease(rows *sql.Rows) error {
	var r Release
	if err := rows.Scan(&r.ID, &r.Assignment, &r.Released, &r.Who, Time(&r.At)); err != nil {
		return err
	}
	l.judged, l.releases[r.Assignment] = max(l.judged, r.ID), &r
	return nil
}

// Release gives the release in force for an assignment's marks, or nil.
func (l *Ledger) Release(assignment string) *Release {
	if r := l.releases[assignment]; r != nil && r.Released {
		return r
	}
	return nil
}

// LastRelease gives the newest release or end of one, or nil.
func (l *Ledger) LastRelease(assignment string) *Release { return l.releases[assignment] }

// MarksOf lists the marks on an item, oldest first, withdrawals too.
func (r Record) MarksOf(assignment, item string) (marks []*Mark) {
	for _, m := range r.Marks {
		if m.Assignment == assignment && strings.EqualFold(m.Item, item) {
			marks = append(marks, m)
		}
	}
	return marks
}

// CommentsOn lists the comments on an assignment that have not been withdrawn, oldest first.
func (r Record) CommentsOn(assignment string) (comments []*Comment) {
	for _, c := range r.Comments {
		if c.Withdraws != 0 {
			comments = slices.DeleteFunc(comments, func(earlier *Comment) bool { return earlier.ID == c.Withdraws })
		} else if c.Assignment == assignment {
			comments = append(comments, c)
		}
	}
	return comments
}
