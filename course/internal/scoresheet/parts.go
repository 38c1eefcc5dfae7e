package scoresheet

import (
	"io"
	"strings"

	"lockstep/course/internal/scoring"
)

// This file gives the statement's sentences to a page that lays them out by itself.

// Terms says when an assignment is due, what lateness costs, and how far it has been fetched.
func (s Statement) Terms(a *scoring.Assignment) []string { return sentences(s.writeTerms, a) }

// Dates is the part of Terms that the student may read: it tells nothing of others, or of the staff's machines.
func (s Statement) Dates(a *scoring.Assignment) []string { return sentences(s.writeDates, a) }

// Decisions lists what staff have decided in an assignment, withdrawn decisions too.
func (s Statement) Decisions(a *scoring.Assignment) []string { return sentences(s.writeDecisions, a) }

// Total gives the sum that makes an assignment's score, and what was exported as final.
func (s Statement) Total(a *scoring.Assignment) []string { return sentences(s.writeTotal, a) }

// Arithmetic says how the submission that counts comes to its score.
func (Statement) Arithmetic(a *scoring.Assignment, counted *scoring.Submission) string {
	return arithmetic(a, counted)
}

// Clock says who vouches for a submission's time.
func (Statement) Clock(s *scoring.Submission) string { return clocks[s.Clock] }

// Lateness says how late a submission is.
func (Statement) Lateness(s *scoring.Submission) string { return lateness(s) }

func sentences(write func(io.Writer, *scoring.Assignment), a *scoring.Assignment) (all []string) {
	var text strings.Builder
	write(&text, a)
	for line := range strings.Lines(text.String()) {
		all = append(all, strings.TrimSpace(line))
	}
	return all
}
