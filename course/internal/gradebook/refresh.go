package gradebook

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unique"
)

// View reads what has been written since the last view, by any process, and then calls read.
// Views run side by side, but read must not start another.
func (b *Book) View(ctx context.Context, read func(*Ledger) error) error {
	if err := b.refresh(ctx); err != nil {
		return fmt.Errorf("gradebook %s: %w", b, err)
	}
	b.mu.RLock()
	defer b.mu.RUnlock()
	return read(b.ledger)
}

// tables lists what a ledger is made of. Each comes before the rows that name it.
var tables = []struct {
	name, columns string
	add           func(*Ledger, *sql.Rows) error
}{
	{"bases", "name, plan", (*Ledger).addBasis},
	{"judgings", "id, basis, kept, who, at", (*Ledger).addJudging},
	{"submissions", "id, student, exercise, source, commit_id, origin, at, clock, recorded", (*Ledger).addSubmission},
	{"fetches", "id, student, assignment, tried, problem, untimed, reached, exercises, note, mark, answers_left", (*Ledger).addFetch},
	{"reports", "id, basis, source, stage, at, verdict", (*Ledger).addReport},
	{"faults", "id, basis, source, stage, reason, at", (*Ledger).addFault},
	{"overrides", "id, student, target, score, coalesce(out_of, 0), who, why, at", (*Ledger).addOverride},
	{"extensions", "id, student, assignment, due, days, who, why, at", (*Ledger).addExtension},
	{"finals", "id, student, assignment, score, out_of, slip_days, allowance, revision, at", (*Ledger).addFinal},
	{"unread", "id, student, assignment, code, kind, exercises, name, reason, source, commit_id, origin, at, clock, undated", (*Ledger).addUnread},
	{"rulings", "id, student, assignment, code, outcome, who, why, at", (*Ledger).addRuling},
	{"redatings", "id, student, subject, handed_in, who, why, at", (*Ledger).addRedating},
	{"excusals", "id, student, assignment, excused, who, why, at", (*Ledger).addExcusal},
	{"marks", "id, student, assignment, item, score, out_of, deductions, comment, who, at", (*Ledger).addMark},
	{"comments", "id, student, assignment, exercise, source, file, line, body, withdraws, who, at", (*Ledger).addComment},
	{"releases", "id, assignment, released, who, at", (*Ledger).addRelease},
	{"answers", "id, student, assignment, name, document, commit_id, origin, at, clock", (*Ledger).addAnswer},
	{"placements", "id, student, assignment, kind, name, keeps, gone, who, why, at", (*Ledger).addPlacement},
}

func (b *Book) refresh(ctx context.Context) error {
	var revision int64
	if err := b.DB.QueryRowContext(ctx, `SELECT revision FROM book`).Scan(&revision); err != nil {
		return err
	}
	b.mu.RLock()
	fresh := revision <= b.ledger.revision
	b.mu.RUnlock()
	if fresh {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	// A caller that gives up, such as a closed browser tab, must not cost the others the ledger.
	if err := b.load(context.WithoutCancel(ctx)); err != nil {
		b.ledger = newLedger() // it holds a part of the news
		return err
	}
	return nil
}

// snapshot begins a transaction that sees the book at one moment, and holds up no writer.
func (b *Book) snapshot(ctx context.Context) (*sql.Tx, error) {
	options := &sql.TxOptions{ReadOnly: true}
	if IsPostgres(b.address) {
		options.Isolation = sql.LevelRepeatableRead
	}
	return b.DB.BeginTx(ctx, options)
}

func (b *Book) load(ctx context.Context) error {
	tx, err := b.snapshot(ctx)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // it only reads
	var renamed int64
	if err := tx.QueryRowContext(ctx, `SELECT coalesce(max(id), 0) FROM renames`).Scan(&renamed); err != nil {
		return err
	}
	if renamed > b.ledger.revision { // it has changed rows that were read before
		b.ledger = newLedger()
		b.ledger.judged = renamed
	}
	for _, table := range tables {
		query := `SELECT ` + table.columns + ` FROM ` + table.name + ` WHERE id > $1 ORDER BY id`
		rows, err := tx.QueryContext(ctx, query, b.ledger.revision)
		if err == nil {
			err = Each(rows, func() error { return table.add(b.ledger, rows) })
		}
		if err != nil {
			return fmt.Errorf("%s: %w", table.name, err)
		}
	}
	b.ledger.linkRecords()
	return tx.QueryRowContext(ctx, `SELECT revision FROM book`).Scan(&b.ledger.revision)
}

// Each calls scan on every row, and closes them.
func Each(rows *sql.Rows, scan func() error) error {
	defer rows.Close()
	for rows.Next() {
		if err := scan(); err != nil {
			return err
		}
	}
	return rows.Err()
}

func (l *Ledger) touch(student string, id int64) *Record {
	r := l.students[student]
	if r == nil {
		r = &Record{Submissions: map[string][]*Submission{}, Fetches: map[string]*Fetch{}, Finals: map[string]*Final{}}
		l.students[student] = r
	}
	r.changed = max(r.changed, id)
	return r
}

func (l *Ledger) touchOwners(source string, id int64) {
	for _, r := range l.owners[source] {
		r.changed = max(r.changed, id)
	}
}

func (l *Ledger) addBasis(rows *sql.Rows) error {
	var b Basis
	var plan []byte
	if err := rows.Scan(&b.Name, &plan); err != nil {
		return err
	}
	l.bases[b.Name] = &b
	return json.Unmarshal(plan, &b)
}

func (l *Ledger) addJudging(rows *sql.Rows) error {
	var j Judging
	var basis string
	var kept []byte
	if err := rows.Scan(&j.ID, &basis, &kept, &j.Who, Time(&j.At)); err != nil {
		return err
	}
	j.Basis, l.judged = l.bases[basis], max(l.judged, j.ID)
	l.judgings[j.Basis.Exercise.ID] = &j
	return json.Unmarshal(kept, &j.Kept)
}

func (l *Ledger) addSubmission(rows *sql.Rows) error {
	s := new(Submission)
	if err := rows.Scan(&s.ID, &s.Student, &s.Exercise, &s.Source, &s.Commit, &s.Origin, Time(&s.At), &s.Clock, Time(&s.Recorded)); err != nil {
		return err
	}
	s.Origin = unique.Make(s.Origin).Value()
	r := l.touch(s.Student, s.ID)
	known := r.Submissions[s.Exercise]
	place := sort.Search(len(known), func(i int) bool { return known[i].At.After(s.At) })
	r.Submissions[s.Exercise] = slices.Insert(slices.Clip(known), place, s)
	l.owners[s.Source] = append(l.owners[s.Source], r)
	if s.Commit != "" && !slices.Contains(l.takers[s.Origin], s.Student) {
		l.takers[s.Origin] = append(l.takers[s.Origin], s.Student)
	}
	return nil
}

func (l *Ledger) addFetch(rows *sql.Rows) error {
	var f Fetch
	var id int64
	var exercises string
	if err := rows.Scan(&id, &f.Student, &f.Assignment, Time(&f.Tried), &f.Problem, &f.Untimed, Time(&f.Reached), &exercises, &f.Note, &f.Mark, &f.AnswersLeft); err != nil {
		return err
	}
	f.Exercises = strings.Fields(exercises)
	l.touch(f.Student, id).Fetches[f.Assignment] = &f
	return nil
}

func (l *Ledger) addReport(rows *sql.Rows) error {
	var r Report
	var basis, verdict string
	if err := rows.Scan(&r.ID, &basis, &r.Source, &r.Stage, Time(&r.At), &verdict); err != nil {
		return err
	}
	if r.Basis, r.Verdict = l.bases[basis], l.verdicts[verdict]; r.Verdict == nil {
		r.Verdict = new(Verdict)
		if err := json.Unmarshal([]byte(verdict), &r.Verdict.Checks); err != nil {
			return err
		}
		l.verdicts[verdict] = r.Verdict
	}
	key := graded{r.Basis.Name, r.Source}
	if before := l.reports[key]; before == nil || before.givesWayTo(&r) {
		l.reports[key] = &r
	}
	l.used[basis] = true
	l.filed++
	l.touchOwners(r.Source, r.ID)
	return nil
}

func (l *Ledger) addFault(rows *sql.Rows) error {
	var t Task
	var f Fault
	if err := rows.Scan(&f.ID, &t.Basis, &t.Source, &t.Stage, &f.Reason, Time(&f.At)); err != nil {
		return err
	}
	l.faults[t] = append(l.faults[t], f)
	l.touchOwners(t.Source, f.ID)
	return nil
}

func (l *Ledger) addOverride(rows *sql.Rows) error {
	var o Override
	if err := rows.Scan(&o.ID, &o.Student, &o.Target, &o.Score, &o.OutOf, &o.Who, &o.Why, Time(&o.At)); err != nil {
		return err
	}
	r := l.touch(o.Student, o.ID)
	r.Overrides = append(r.Overrides, &o)
	return nil
}

func (l *Ledger) addExtension(rows *sql.Rows) error {
	var e Extension
	if err := rows.Scan(&e.ID, &e.Student, &e.Assignment, Time(&e.Due), &e.Days, &e.Who, &e.Why, Time(&e.At)); err != nil {
		return err
	}
	r := l.touch(e.Student, e.ID)
	r.Extensions = append(r.Extensions, &e)
	return nil
}
