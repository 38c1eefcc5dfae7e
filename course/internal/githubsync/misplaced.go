package githubsync

import (
	"fmt"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// markMisplaced tells the notices of the commits that hold misplaced work. A commit that handed
// nothing in gets one from noticeOf.
func markMisplaced(term *scoring.Term, noticeOf func(commit string) *notice) {
	for _, a := range term.Assignments {
		for _, u := range a.Unread {
			for _, s := range u.InCommits {
				if u.Outcome != "" || !cameHere(term, s.Student) {
					continue
				}
				n := noticeOf(s.Commit)
				if n.misplaced = append(n.misplaced, s); len(n.entries) == 0 && s.At.After(n.at) {
					n.at, n.order = s.At, s.ID
				}
			}
		}
	}
}

// flagMisplaced keeps a commit with misplaced work from being green. One that waits for its result says so first.
func (n *notice) flagMisplaced() {
	switch {
	case len(n.misplaced) == 0 || n.state == githubapi.Pending:
	case n.remark != "":
		n.say(githubapi.Failure, n.directions()[0])
	default:
		if n.facts = append(n.facts, fact(n.directions())); n.state == githubapi.Success {
			n.state = githubapi.Failure
		}
	}
}

// directions say where each piece of misplaced work belongs. That comes first, since a status is short.
func (n *notice) directions() (all []string) {
	const most = 5
	exercises := map[string][]string{}
	var pieces []*gradebook.Unread
	for _, u := range n.misplaced {
		if exercises[u.Code] == nil {
			pieces = append(pieces, u)
		}
		exercises[u.Code] = append(exercises[u.Code], u.Exercises...)
	}
	for _, u := range pieces[:min(len(pieces), most)] {
		place := "<assignment>/<exercise>"
		if ids := exercises[u.Code]; len(ids) <= 2 {
			place = strings.Join(ids, "/ or ")
		}
		all = append(all, fmt.Sprintf("Not graded: %.40q. Work belongs in %s/, in place of the starter (%s).", u.Name, place, u.Reason))
	}
	return all
}
