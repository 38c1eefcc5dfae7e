package gradebook

import (
	"maps"
	"slices"
)

// Ledger is the book in memory, less source and traces. It is valid only inside [Book.View], but
// the records that it gives never change, and may be kept.
type Ledger struct {
	revision int64
	judged   int64 // the revision of the last change that touches everybody, such as a judging
	filed    int
	students map[string]*Record
	bases    map[string]*Basis
	judgings map[string]*Judging // by exercise
	reports  map[graded]*Report  // the furthest stage
	used     map[string]bool     // the bases that have a report
	faults   map[Task][]Fault
	owners   map[string][]*Record // by source
	verdicts map[string]*Verdict  // by their stored text
	unowned  []*Unread
	rulings  map[ruled][]*Ruling
	releases map[string]*Release // the newest, by assignment

	unownedAnswers []*Answer
	takers         map[string][]string // by repository
	groups
}

type graded struct{ basis, source string }

// Record is all that the book holds on one student, or under a [TeamID].
type Record struct {
	Submissions map[string][]*Submission // by exercise, oldest first
	Fetches     map[string]*Fetch        // by assignment
	Overrides   []*Override              // oldest first, withdrawn ones too
	Extensions  []*Extension             // likewise
	Excusals    []*Excusal               // likewise
	Marks       []*Mark                  // likewise
	Comments    []*Comment               // likewise
	Answers     []*Answer                // every version, as recorded
	Unread      []*Unread                // every sighting, oldest first
	Finals      map[string]*Final        // the newest, by assignment

	changed int64
}

func newLedger() *Ledger {
	return &Ledger{
		students: map[string]*Record{}, bases: map[string]*Basis{}, judgings: map[string]*Judging{},
		reports: map[graded]*Report{}, used: map[string]bool{}, faults: map[Task][]Fault{},
		owners: map[string][]*Record{}, verdicts: map[string]*Verdict{}, rulings: map[ruled][]*Ruling{},
		releases: map[string]*Release{}, takers: map[string][]string{},
		groups: groups{map[division]map[string]*Placement{}, map[string]map[string][]string{}, map[string]*Placement{}, nil},
	}
}

// Revision grows with every write.
func (l *Ledger) Revision() int64 { return l.revision }

// Filed counts the reports in the book, of every stage.
func (l *Ledger) Filed() int { return l.filed }

// ChangedSince reports whether anything that bears on a student was written after a revision.
func (l *Ledger) ChangedSince(student string, revision int64) bool {
	return l.judged > revision || l.anyHolder(student, func(r *Record) bool { return r.changed > revision })
}

// Students lists everybody who has a record, on the roster or not, but no team.
func (l *Ledger) Students() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.students)), IsTeam)
}

// Record gives a student's record, which may be empty.
func (l *Ledger) Record(student string) Record {
	if r := l.students[student]; r != nil {
		return *r
	}
	return Record{}
}

// Judging gives the judging in force for an exercise, or nil.
func (l *Ledger) Judging(exercise string) *Judging { return l.judgings[exercise] }

// Report gives the furthest report on a source and a basis, or nil.
func (l *Ledger) Report(basis, source string) *Report { return l.reports[graded{basis, source}] }

// HasReports reports whether anything was graded on a basis.
func (l *Ledger) HasReports(basis string) bool { return l.used[basis] }

// Faults lists the failed tries at a task, oldest first.
func (l *Ledger) Faults(t Task) []Fault { return l.faults[t] }

// Override gives the override in force for an exercise or an assignment, or nil.
func (r Record) Override(target string) *Override {
	for _, o := range slices.Backward(r.Overrides) {
		if o.Target == target && o.Score == nil {
			break
		} else if o.Target == target {
			return o
		}
	}
	return nil
}

// Extension gives the extension in force for an assignment, or nil.
func (r Record) Extension(assignment string) *Extension {
	for _, e := range slices.Backward(r.Extensions) {
		if e.Assignment == assignment && e.Due.IsZero() && e.Days == 0 {
			break
		} else if e.Assignment == assignment {
			return e
		}
	}
	return nil
}
