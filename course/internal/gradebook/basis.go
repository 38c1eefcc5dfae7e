package gradebook

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"lockstep/grader"
	"lockstep/internal/exercise"
)

// Basis is all that a verdict depends on, beside the source and the book's seed.
type Basis struct {
	Name     string            `json:"-"`        // a digest of the rest, less the course's points and Version
	Version  string            `json:"version"`  // of the first Lockstep that used it
	Engine   string            `json:"engine"`   // see [grader.Engine]
	Exercise exercise.Exercise `json:"exercise"` // under the course's terms of that day
	// Defaults restores the points of the definition, for the terms of any later day to apply to. It
	// is missing only where a changed copy of the first release has written the basis.
	Defaults exercise.Terms   `json:"defaults,omitzero"`
	Own      string           `json:"own,omitempty"` // the hash under which the book keeps [exercise.Exercise.Own]
	Effort   float64          `json:"effort"`
	Skip     []exercise.Check `json:"skip,omitempty"`
}

// NewBasis describes how an engine judges an exercise.
func NewBasis(engine string, e exercise.Exercise, effort float64, skip []exercise.Check) *Basis {
	b := &Basis{Engine: engine, Exercise: e, Defaults: e.Defaults(), Effort: effort}
	if len(e.Own) > 0 {
		b.Own = grader.Snapshot{Files: e.Own}.Hash()
	}
	b.Skip = slices.DeleteFunc(e.Checks(), func(c exercise.Check) bool { return !slices.Contains(skip, c) })

	named := *b
	named.Exercise.Title, named.Exercise.Points, named.Exercise.Promises = "", nil, slices.Clone(e.Promises)
	for i := range named.Exercise.Promises {
		named.Exercise.Promises[i].Points, named.Exercise.Promises[i].Unit = 0, ""
	}
	text, _ := json.Marshal(named) // plain data
	b.Name, b.Version = fmt.Sprintf("%.12x", sha256.Sum256(text)), grader.Version()
	return b
}

// Defined gives today's exercise with the promises and points that its definition had on this basis.
func (b *Basis) Defined(today exercise.Exercise) exercise.Exercise {
	defaults := b.Defaults
	same := func(p, q exercise.Promise) bool { return p.Name() == q.Name() && p.Defining == q.Defining }
	if defaults.Safety == nil && slices.EqualFunc(b.Exercise.Promises, today.Promises, same) {
		defaults = today.Defaults()
	}
	then := b.Exercise.Under(defaults)
	return exercise.Exercise{
		ID: today.ID, Title: today.Title, Family: then.Family, Allows: then.Allows, Own: today.Own,
		WantsSchedule: then.WantsSchedule, Promises: then.Promises, Points: then.Points,
	}
}

// Declare stores a basis, so that reports can be made on it.
func (tx *Tx) Declare(ctx context.Context, b *Basis) error {
	text, err := json.Marshal(b)
	if err == nil && len(b.Exercise.Own) > 0 {
		err = tx.Keep(ctx, grader.Snapshot{Files: b.Exercise.Own})
	}
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO bases VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, tx.NextID(), b.Name, string(text))
	return err
}

// Basis gives the basis with a name, with the course's own files.
func (b *Book) Basis(ctx context.Context, name string) (*Basis, error) {
	var text []byte
	if err := b.DB.QueryRowContext(ctx, `SELECT plan FROM bases WHERE name = $1`, name).Scan(&text); err != nil {
		return nil, fmt.Errorf("basis %s: %w", name, err)
	}
	basis := &Basis{Name: name}
	if err := json.Unmarshal(text, basis); err != nil || basis.Own == "" {
		return basis, err
	}
	own, err := b.Source(ctx, basis.Own)
	basis.Exercise.Own = own.Files
	return basis, err
}

// Judging puts the reports on one basis in force for an exercise, until the next judging of it.
type Judging struct {
	ID    int64 // 0 while it is only proposed
	Basis *Basis
	// Kept names an earlier basis, by student and source, wherever this one would lower a score.
	// The student is [Anybody], except in judgings of the first release.
	Kept map[string]map[string]string
	Who  string
	At   time.Time
}

// Anybody stands for every student in [Judging.Kept].
const Anybody = ""

// Judge records a judging.
func (tx *Tx) Judge(ctx context.Context, j Judging) error {
	kept, err := json.Marshal(j.Kept)
	if err != nil {
		return err
	}
	if err := tx.Declare(ctx, j.Basis); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO judgings VALUES ($1, $2, $3, $4, $5)`,
		tx.NextID(), j.Basis.Name, string(kept), Text(j.Who), Seconds(j.At))
	return err
}
