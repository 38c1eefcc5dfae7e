package export

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"

	"lockstep/course/internal/feedback"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
)

// WriteFeedback fills a new folder with a page for each student. It counts those that are named
// for Canvas's or Moodle's upload; the others are named by id.
func (g *Grades) WriteFeedback(ctx context.Context, book *gradebook.Book, dir string) (uploads int, _ error) {
	pages, err := feedback.New(book)
	if err != nil {
		return 0, err
	}
	var ids []string
	for _, a := range g.assignments {
		ids = append(ids, a.ID)
	}
	replies := g.replies()
	err = replaceFolder(dir, func(root string) error {
		taken := names{}
		var page bytes.Buffer
		for _, s := range g.students {
			reply, known := replies[s.ID]
			name, write := reply.Stem+"feedback.html", pages.Write
			statement := scoresheet.Statement{Course: g.course, Student: s.Student, Term: s.term}
			if !known {
				name = taken.take(s.ID, ".html")
			} else if reply.Canvas && len(s.totals) == 1 && s.totals[0].Team != "" {
				write = pages.WriteShared
				if err := book.View(ctx, func(l *gradebook.Ledger) error {
					statement.Term = scoring.TermFor(g.course, l, s.ID, scoring.Audience{Team: true})
					return nil
				}); err != nil {
					return err
				}
			}
			page.Reset()
			if err := write(ctx, &page, statement.Only(ids)); err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(root, name), page.Bytes(), 0o600); err != nil {
				return unwritable(filepath.Join(dir, name), err)
			}
		}
		return nil
	})
	return len(replies), err
}

// replies finds the newest download's name for each student. One that two could claim is neither's.
func (g *Grades) replies() map[string]intake.Reply {
	replies, claims := map[string]intake.Reply{}, map[string]int{}
	for _, s := range g.students {
		if reply, found := s.reply(); found {
			replies[s.ID] = reply
			claims[strings.ToLower(reply.Stem)]++
		}
	}
	for id, reply := range replies {
		if claims[strings.ToLower(reply.Stem)] > 1 {
			delete(replies, id)
		}
	}
	return replies
}

func (s student) reply() (newest intake.Reply, found bool) {
	var recorded int64
	for _, a := range s.totals {
		consider := func(id int64, d gradebook.Delivery) {
			if d.Commit != "" || id < recorded {
				return
			}
			// Canvas shows a group's feedback to all its members, so that page can hold no other assignment.
			if reply, ok := intake.ReplyTo(d.Origin, s.Student); ok && (!reply.Canvas || a.Team == "" || len(s.totals) == 1) {
				newest, found, recorded = reply, true, id
			}
		}
		for _, e := range a.Work {
			for _, submission := range e.Submissions {
				consider(submission.ID, submission.Delivery)
			}
		}
		for _, answer := range a.Answers {
			consider(answer.ID, answer.Delivery)
		}
		for _, u := range a.Unread {
			if u.Student != "" {
				consider(u.ID, u.Delivery)
			}
		}
	}
	return newest, found
}
