package dashboard

import (
	"net/http"
	"time"

	"lockstep/course/internal/scoring"
)

const mostProblems = 100

// Queue is the state of grading at a moment.
type Queue struct {
	Queued, Running int // jobs
	Workers         []Worker
	Notes           []string // what staff should know, such as why work is held
}

// Worker is a process that takes jobs.
type Worker struct {
	Name, Version string
	Slots         int
	Seen          time.Time
}

// backlog is the page of the queue: the jobs, and what the gradebook says is left.
type backlog struct {
	Queue
	Exercises    []unfinished
	Waiting      int
	Problems     []problem
	MoreProblems int
	Flags        []problem
	Inconclusive []problem
}

// unfinished counts the students whose score in an exercise has yet to come, or to be confirmed.
type unfinished struct {
	ID                   string
	Waiting, Provisional int
}

func (d *dashboard) queuePage(r *http.Request) (frame, error) {
	c, err := d.class(r.Context())
	if err != nil {
		return frame{}, err
	}
	var b backlog
	if d.Queue != nil {
		if b.Queue, err = d.Queue(r.Context()); err != nil {
			return frame{}, err
		}
	}
	var all []unfinished
	for _, g := range groupsOf(c.course) {
		for _, column := range g.Columns {
			all = append(all, unfinished{ID: column.ID})
		}
	}
	for _, r := range c.rows {
		for i, cell := range r.cells {
			if cell.Status == scoring.Waiting {
				all[i].Waiting++
			} else if cell.Provisional {
				all[i].Provisional++
			}
		}
		b.Problems, b.Flags = append(b.Problems, r.problems...), append(b.Flags, r.flags...)
		b.Inconclusive = append(b.Inconclusive, r.inconclusive...)
	}
	for _, e := range all {
		if e.Waiting+e.Provisional > 0 {
			b.Exercises, b.Waiting = append(b.Exercises, e), b.Waiting+e.Waiting
		}
	}
	b.Problems, b.MoreProblems = b.Problems[:min(len(b.Problems), mostProblems)], max(len(b.Problems)-mostProblems, 0)
	return frame{Course: c.course, Title: "Queue", Content: b, Reload: 10}, nil
}
