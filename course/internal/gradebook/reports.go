package gradebook

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Task is a piece of grading. It has at most one report, however often it is run.
type Task struct {
	Basis  string `json:"basis"`
	Source string `json:"source"`
	Stage  Stage  `json:"stage"`
}

// Report is the outline of a task's result. [Book.Checks] gives all of it.
type Report struct {
	ID      int64
	Basis   *Basis
	Source  string
	Stage   Stage
	At      time.Time
	Verdict *Verdict
}

// Verdict holds checks without figures, messages and traces, which is enough to score them, to
// count findings by kind and title, and to show flags. Equal verdicts of one ledger are one value.
type Verdict struct{ Checks []report.Check }

// Flag is what staff should look into, or nil.
func (r *Report) Flag() *report.Flag { return report.FlagOf(r.Verdict.Checks) }

// File stores the result of a task, unless it has one.
func (tx *Tx) File(ctx context.Context, t Task, checks []report.Check) error {
	body, err := json.Marshal(checks)
	if err != nil {
		return err
	}
	verdict, err := json.Marshal(outline(checks))
	if err != nil {
		return err
	}
	id := tx.NextID()
	result, err := tx.ExecContext(ctx, `INSERT INTO reports VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING`,
		id, t.Basis, t.Source, int(t.Stage), time.Now().Unix(), string(verdict))
	if err != nil {
		return err
	}
	if added, err := result.RowsAffected(); added == 0 || err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO report_bodies VALUES ($1, $2)`, id, string(body))
	return err
}

// checkOutline is the part of a report.Check that a [Verdict] keeps, under the same JSON names.
type checkOutline struct {
	Name     string          `json:"name"`
	Status   report.Status   `json:"status"`
	Waived   bool            `json:"waived,omitempty"`
	Finding  *findingOutline `json:"finding,omitempty"`
	Promises []checkOutline  `json:"promises,omitempty"`
	Flag     *report.Flag    `json:"flag,omitempty"`
}

type findingOutline struct {
	Kind  report.Kind `json:"kind"`
	Title string      `json:"title,omitempty"`
}

func outline(checks []report.Check) (outlines []checkOutline) {
	brief := func(f *report.Finding) *findingOutline {
		if f == nil {
			return nil
		}
		return &findingOutline{f.Kind, f.Title}
	}
	for _, c := range checks {
		o := checkOutline{Name: string(c.Name), Status: c.Status, Waived: c.Waived, Finding: brief(c.Finding), Flag: c.Flag}
		for _, p := range c.Promises {
			o.Promises = append(o.Promises, checkOutline{Name: p.Name, Status: p.Status, Finding: brief(p.Finding)})
		}
		outlines = append(outlines, o)
	}
	return outlines
}

// Task is the task that r is the result of.
func (r *Report) Task() Task { return Task{r.Basis.Name, r.Source, r.Stage} }

// Checks gives a task's result in full. The error is sql.ErrNoRows if it has none.
func (b *Book) Checks(ctx context.Context, t Task) (checks []report.Check, err error) {
	var body []byte
	if err := b.DB.QueryRowContext(ctx, `SELECT body FROM reports JOIN report_bodies USING (id)
		WHERE basis = $1 AND source = $2 AND stage = $3`, t.Basis, t.Source, int(t.Stage)).Scan(&body); err != nil {
		return nil, fmt.Errorf("the report on source %.12s: %w", t.Source, err)
	}
	err = json.Unmarshal(body, &checks)
	return checks, err
}

// Result gives r in full, with the points that e has now.
func (b *Book) Result(ctx context.Context, r *Report, e exercise.Exercise) (report.Exercise, error) {
	checks, err := b.Checks(ctx, r.Task())
	if err != nil {
		return report.Exercise{}, err
	}
	return r.scored(e, checks), nil
}

// Scored gives the outline of r, with the points that e has now.
func (r *Report) Scored(e exercise.Exercise) report.Exercise { return r.scored(e, r.Verdict.Checks) }

func (r *Report) scored(e exercise.Exercise, checks []report.Check) report.Exercise {
	// The course's terms are today's, but the definition is the one that the report was made on.
	e = r.Basis.Defined(e).Under(e.Terms()).Under(exercise.Terms{Points: new(e.MaxPoints())})
	result := report.Scored(e, checks)
	if r.Stage.IsRetry() { // the machine's load has caused it, so it puts nothing else at stake
		result.Score = report.Scored(e, withoutBenchFindings(checks)).Score
	}
	result.Provisional = r.Provisional()
	return result
}

// Fault is a try at a task that ended in an error of ours or of the machine.
type Fault struct {
	ID     int64
	Reason string
	At     time.Time
}

// Fault records a try that gave no report.
func (tx *Tx) Fault(ctx context.Context, t Task, reason string) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO faults VALUES ($1, $2, $3, $4, $5, $6)`,
		tx.NextID(), t.Basis, t.Source, int(t.Stage), Text(reason), time.Now().Unix())
	return err
}
