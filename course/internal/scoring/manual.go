package scoring

import (
	"cmp"
	"fmt"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

// Item is one student's standing in a manual item. No late penalty applies to a mark.
type Item struct {
	*config.Item
	History  []*gradebook.Mark // oldest first, withdrawals too
	Mark     *gradebook.Mark   // the one in force, or nil
	Status   Status            // Marked, Unmarked, or Missing if nothing was handed in
	Score    *float64          // the mark's share of today's points; nil as in Assignment
	Outdated bool              // work that counts was recorded after the mark
}

// Answer is a version of a written answer.
type Answer struct {
	*gradebook.Answer
	DaysLate int
	TooLate  bool
	Current  bool // it is the last of its name that is not too late
}

func (a *Assignment) gatherManual(record gradebook.Record) {
	for i := range a.Manual {
		item := Item{Item: &a.Manual[i], History: record.MarksOf(a.ID, a.Manual[i].Name)}
		if n := len(item.History); n > 0 && item.History[n-1].Score != nil {
			item.Mark = item.History[n-1]
			item.Status, item.Score = Marked, new(exercise.Round(*item.Mark.Score*item.Points/item.Mark.OutOf))
			a.ByHand = exercise.Round(a.ByHand + *item.Score)
		}
		a.Items = append(a.Items, item)
	}
	for _, answer := range record.Answers {
		if answer.Assignment == a.ID {
			a.Answers = append(a.Answers, Answer{Answer: answer, DaysLate: a.DaysLate(answer.At), TooLate: a.ClosedAt(answer.At)})
		}
	}
	slices.SortFunc(a.Answers, func(x, y Answer) int { return cmp.Or(x.At.Compare(y.At), cmp.Compare(x.ID, y.ID)) })
	named := map[string]bool{}
	for i := range slices.Backward(a.Answers) {
		if answer := &a.Answers[i]; !answer.TooLate && !named[answer.Name] {
			answer.Current, named[answer.Name] = true, true
		}
	}
	a.Comments = record.CommentsOn(a.ID)
}

// newestWork gives the id of the last record of work that is not too late, or 0 if there is none.
func (a *Assignment) newestWork() (id int64) {
	for _, e := range a.Work {
		for _, s := range e.Submissions {
			if !s.TooLate {
				id = max(id, s.ID)
			}
		}
	}
	for _, answer := range a.Answers {
		if answer.Current {
			id = max(id, answer.ID)
		}
	}
	return id
}

func (a *Assignment) settleItems() {
	newest := a.newestWork()
	for i := range a.Items {
		switch item := &a.Items[i]; {
		case item.Mark != nil:
			item.Outdated = newest > item.Mark.ID
		case newest > 0:
			item.Status = Unmarked
		case len(a.Holding()) == 0 && a.seenAnswers():
			item.Status, item.Score = Missing, new(0.0)
		default:
			item.Status = Missing
		}
	}
}

// seenAnswers is seenAll for written answers.
func (a *Assignment) seenAnswers() bool { return a.seenAll(&a.Work[0]) && !a.Fetch.AnswersLeft }

// AwaitsMarks reports whether a's total waits for a mark by hand.
func (a *Assignment) AwaitsMarks() bool {
	return !a.decided() && slices.ContainsFunc(a.Items, func(item Item) bool { return item.Status == Unmarked })
}

// Item finds one of the assignment's manual items, or gives nil.
func (a *Assignment) Item(name string) *Item {
	defined, _ := a.Assignment.Item(name)
	for i := range a.Items {
		if a.Items[i].Name == defined.Name {
			return &a.Items[i]
		}
	}
	return nil
}

// doubtItems also reports whether work that has not been fetched could change an item.
func (a *Assignment) doubtItems() (unseen bool) {
	for _, item := range a.Items {
		if item.Status == Unmarked {
			a.Doubts = append(a.Doubts, fmt.Sprintf("%q is not marked yet", item.Name))
		}
		unseen = unseen || item.Mark == nil && !a.seenAnswers()
	}
	return unseen
}
