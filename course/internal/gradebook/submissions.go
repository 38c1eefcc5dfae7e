package gradebook

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"lockstep/grader"
)

// Submission is one change to a student's source of one exercise.
type Submission struct {
	ID       int64
	Student  string
	Exercise string
	Source   string // the hash of its snapshot
	Delivery
	Recorded  time.Time
	Redatings []Redating // the corrections that led to At, oldest first
}

// Delivery says how and when work arrived.
type Delivery struct {
	Commit string // empty for a folder or a zip
	Origin string // the repository, folder or zip; never with a password
	At     time.Time
	Clock  Clock
}

// Clock says who vouches for a time. It is never the student.
type Clock string

// The clocks.
const (
	Pushed  Clock = "push"  // the server's record of the push
	Fetched Clock = "fetch" // ours, when we first saw the work
	Stated  Clock = "staff" // --at
)

// Submit records a student's source of an exercise, unless it is what they had at that time already.
func (tx *Tx) Submit(ctx context.Context, student, exercise string, snapshot grader.Snapshot, d Delivery) (added bool, err error) {
	hash := snapshot.Hash()
	// Among submissions of the same second, one with this source comes first: it has been recorded before.
	var before string
	// So does one that was given this time before a correction, which must not be undone.
	err = tx.QueryRowContext(ctx, `SELECT source FROM (
			SELECT id, source, commit_id, clock, at AS first_at,
				coalesce((SELECT handed_in FROM redatings WHERE subject = s.id ORDER BY id DESC LIMIT 1), at) AS at
			FROM submissions s WHERE student = $1 AND exercise = $2) AS dated
		WHERE at <= $3 OR first_at = $3 AND source = $4
		ORDER BY (at <> first_at AND first_at = $3 AND source = $4) DESC, at DESC,
			(at = $3 AND source = $4 AND commit_id = $5 AND clock = 'push') DESC, id DESC LIMIT 1`,
		student, exercise, Seconds(d.At), hash, d.Commit).Scan(&before)
	if before == hash || err != nil && !errors.Is(err, sql.ErrNoRows) {
		return false, err
	}
	if err := tx.Keep(ctx, snapshot); err != nil {
		return false, err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO submissions VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		tx.NextID(), student, exercise, hash, d.Commit, Text(d.Origin), Seconds(d.At), string(d.Clock), time.Now().Unix())
	return err == nil, err
}

// Keep stores source under its hash.
func (tx *Tx) Keep(ctx context.Context, snapshot grader.Snapshot) error {
	text, err := json.Marshal(snapshot)
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO sources VALUES ($1, $2) ON CONFLICT DO NOTHING`, snapshot.Hash(), string(text))
	return err
}

// Source gives the source with a hash.
func (b *Book) Source(ctx context.Context, hash string) (snapshot grader.Snapshot, err error) {
	var text []byte
	if err := b.DB.QueryRowContext(ctx, `SELECT snapshot FROM sources WHERE hash = $1`, hash).Scan(&text); err != nil {
		return snapshot, fmt.Errorf("source %.12s: %w", hash, err)
	}
	err = json.Unmarshal(text, &snapshot)
	return snapshot, err
}

// Fetch is how looking for a student's work on an assignment last went.
type Fetch struct {
	Student    string
	Assignment string
	Tried      time.Time
	Problem    string // why the last try failed, if it did
	Untimed    bool   // the problem is new work that came without a time

	// These stay from the last try that succeeded.
	Reached   time.Time // all work up to this time has been seen
	Exercises []string  // those that were looked for
	Note      string    // such as "the repository is empty"
	Mark      string    // names what was seen, so that it need not be read again
	// AnswersLeft says that files which may be written answers were passed over, for want of manual items.
	AnswersLeft bool
}

// Fetched replaces the record of the last fetch.
func (tx *Tx) Fetched(ctx context.Context, f Fetch) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO fetches VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
		ON CONFLICT (student, assignment) DO UPDATE SET id = $1, tried = $4, problem = $5, untimed = $6,
			reached = $7, exercises = $8, note = $9, mark = $10, answers_left = $11`,
		tx.NextID(), f.Student, f.Assignment, Seconds(f.Tried), Text(f.Problem), f.Untimed,
		Seconds(f.Reached), strings.Join(f.Exercises, " "), Text(f.Note), f.Mark, f.AnswersLeft)
	return err
}
