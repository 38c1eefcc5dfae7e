package githubsync

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// entry is a submission in its place in a student's standing.
type entry struct {
	assignment *scoring.Assignment
	work       *scoring.Exercise
	*scoring.Submission
}

// notice is what one commit should say.
type notice struct {
	commit    string
	at        time.Time
	order     int64
	entries   []entry               // what it handed in
	leads     []*scoring.Assignment // those of which it is the newest result
	newest    bool                  // it is the student's newest result, and so tells the whole standing
	state     githubapi.State
	remark    string              // in place of a result
	misplaced []*gradebook.Unread // what it holds that was not graded
	// facts name what it says. It is posted when one of them is new, so a commit that has only
	// been overtaken is left in peace.
	facts []string
}

const (
	received   = "Received. The result will follow."
	superseded = "Not graded: other work of yours counts in any case."
	unchanged  = "Received. It changes no exercise, so your results stand."
)

func fact(parts ...any) string {
	return fmt.Sprintf("%.6x", sha256.Sum256(fmt.Appendln(nil, parts...)))
}

// notices gives one for each commit that handed something in or holds misplaced work, newest first.
func notices(term *scoring.Term) []*notice {
	all := byCommit(term)
	led := map[*scoring.Assignment]bool{}
	for _, n := range all {
		if n.judge(); n.remark != "" {
			continue
		}
		n.newest = len(led) == 0
		for _, e := range n.entries {
			n.facts = append(n.facts, fact(e.work.ID, verdict(e), reportID(e.Report)))
			if !led[e.assignment] {
				led[e.assignment] = true
				n.leads, n.facts = append(n.leads, e.assignment), append(n.facts, fact(e.assignment.ID, total(e.assignment)))
			}
		}
	}
	return all
}

func reportID(r *gradebook.Report) int64 {
	if r == nil {
		return 0
	}
	return r.ID
}

func byCommit(term *scoring.Term) (all []*notice) {
	index := map[string]*notice{}
	noticeOf := func(commit string) *notice {
		if index[commit] == nil {
			index[commit] = &notice{commit: commit}
			all = append(all, index[commit])
		}
		return index[commit]
	}
	for i := range term.Assignments {
		a := &term.Assignments[i]
		for j := range a.Work {
			w := &a.Work[j]
			for k := range slices.Backward(w.Submissions) {
				if s := &w.Submissions[k]; s.Commit != "" && cameHere(term, s.Student) {
					noticeOf(s.Commit).add(entry{a, w, s})
				}
			}
		}
	}
	markMisplaced(term, noticeOf)
	slices.SortFunc(all, func(a, b *notice) int { return cmp.Or(b.at.Compare(a.at), cmp.Compare(b.order, a.order)) })
	return all
}

// add takes an exercise's entries newest first. Of a commit that was handed in more than once,
// it keeps the time that counts, or else the last.
func (n *notice) add(e entry) {
	if e.At.After(n.at) {
		n.at, n.order = e.At, e.ID
	}
	if last := len(n.entries) - 1; last < 0 || n.entries[last].work != e.work {
		n.entries = append(n.entries, e)
	} else if e.work.Counted == e.Submission {
		n.entries[last] = e
	}
}

func (n *notice) judge() {
	has := func(status scoring.Status) bool {
		return slices.ContainsFunc(n.entries, func(e entry) bool { return e.Status == status })
	}
	switch {
	case has(scoring.Waiting):
		n.say(githubapi.Pending, received)
	case has(scoring.Error):
		n.state = githubapi.Errored
	case has(scoring.Fail):
		n.state = githubapi.Failure
	case has(scoring.Pass):
		n.state = githubapi.Success
	default:
		n.say(githubapi.Neutral, superseded)
	}
	n.flagMisplaced()
}

func (n *notice) say(state githubapi.State, remark string) {
	n.state, n.remark, n.facts = state, remark, []string{fact(remark)}
}

// isNews compares n with the facts that were last posted on its commit.
func (n *notice) isNews(posted string) bool {
	return slices.ContainsFunc(n.facts, func(f string) bool { return !strings.Contains(posted, f) })
}

// shown lists the work whose findings n gives. The newest result has every exercise as it stands
// at that commit, since earlier commits may never be posted.
func (n *notice) shown(term *scoring.Term) (entries []entry) {
	if !n.newest {
		return slices.DeleteFunc(slices.Clone(n.entries), func(e entry) bool { return e.Report == nil })
	}
	for i := range term.Assignments {
		a := &term.Assignments[i]
		for j := range a.Work {
			if e, ok := n.standsFor(term, a, &a.Work[j]); ok && e.Report != nil {
				entries = append(entries, e)
			}
		}
	}
	return entries
}

func (n *notice) standsFor(term *scoring.Term, a *scoring.Assignment, w *scoring.Exercise) (entry, bool) {
	for k, s := range slices.Backward(w.Submissions) {
		if s.Commit == n.commit || s.Commit != "" && cameHere(term, s.Student) && (s.At.Before(n.at) || s.At.Equal(n.at) && s.ID < n.order) {
			return entry{a, w, &w.Submissions[k]}, true
		}
	}
	return entry{}, false
}
