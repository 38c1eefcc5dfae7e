package queue

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"lockstep/course/internal/gradebook"
	"lockstep/grader"
)

const pollEvery = 50 * time.Millisecond

// Coordinator keeps the queue supplied with what a plan wants graded. Any number may run at once.
type Coordinator struct {
	queue  *Queue
	client *river.Client[*sql.Tx]

	mu     sync.Mutex
	agenda *agenda
	state  State

	stepped time.Time // it belongs to the one goroutine that steps
}

// State is how grading stands.
type State struct {
	Checks, Benches int // left to do, those under way included
	Running         int
	Filed           int                // reports in the book
	Workers         []gradebook.Worker // alive, of any version
	Slots           int                // of those that can take the jobs
}

// Idle reports whether nothing is left to do.
func (s State) Idle() bool { return s.Checks+s.Benches == 0 }

// Coordinate makes a coordinator, which does nothing until it is run.
func (q *Queue) Coordinate(p Scope) (*Coordinator, error) {
	client, err := river.NewClient(q.driver, &river.Config{Logger: q.logger})
	return &Coordinator{queue: q, client: client, agenda: newAgenda(p)}, err
}

// Follow replaces the plan.
func (c *Coordinator) Follow(p Scope) {
	fresh := newAgenda(p)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.agenda = fresh
}

// State gives what the last step found.
func (c *Coordinator) State() State {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.state
}

// Drain gets everything graded, and tells watch how that goes. Until arriving is closed, more work
// may come, and benchmarks wait.
func (c *Coordinator) Drain(ctx context.Context, arriving <-chan struct{}, watch func(State) error) error {
	for polls := time.Tick(pollEvery); ; {
		complete := arriving == nil
		state, err := c.step(ctx, complete)
		if err == nil {
			err = watch(state)
		}
		if err != nil || complete && state.Idle() {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-arriving:
			arriving = nil
		case <-polls:
		}
	}
}

// Run grades whatever comes, until ctx ends. It outlasts a database that is away for a while.
func (c *Coordinator) Run(ctx context.Context, complain func(error)) {
	for wait := time.Duration(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		if _, err := c.step(ctx, true); err != nil && ctx.Err() == nil {
			complain(err)
			wait = 5 * time.Second
		} else {
			wait = pollEvery
		}
	}
}

func (c *Coordinator) step(ctx context.Context, mayBench bool) (State, error) {
	c.mu.Lock()
	a, state := c.agenda, c.state
	c.mu.Unlock()
	revision := a.revision
	err := c.queue.book.View(ctx, func(l *gradebook.Ledger) error {
		a.update(l, time.Now())
		state.Filed = l.Filed()
		return nil
	})
	if err != nil {
		return state, err
	}
	// A job that ends changes the book. The rest, such as a death, can wait a moment.
	if a.revision == revision && revision > 0 && time.Since(c.stepped) < heartbeat/4 {
		return state, nil
	}
	c.stepped = time.Now()
	state.Checks, state.Benches = a.left()
	err = c.supply(ctx, a, &state, mayBench)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.state = state
	return state, err
}

// supply queues jobs until each worker has one more waiting than it can run. A short queue leaves
// the order to the agenda, and wastes little when a newer push makes a job needless.
func (c *Coordinator) supply(ctx context.Context, a *agenda, state *State, mayBench bool) error {
	live, err := c.live(ctx, state)
	if err != nil || state.Idle() || state.Checks == 0 && !mayBench {
		return err
	}
	benches, room := state.Checks == 0, 2*max(1, state.Slots)
	if benches {
		room = max(1, len(state.Workers))
	}
	taken := map[gradebook.Task]bool{}
	for _, t := range live {
		if taken[t] = true; (t.Stage != gradebook.Checked) == benches {
			room--
		}
	}
	var jobs []river.InsertManyParams
	for _, w := range a.next(room, benches, taken) {
		j := job{Task: w.Task}
		if a.wantsReference(w) {
			if j.Reference, err = c.reference(ctx, a, w.exercise); err != nil {
				return err
			}
		}
		jobs = append(jobs, river.InsertManyParams{Args: j, InsertOpts: &river.InsertOpts{Queue: c.queue.name(w.Stage), MaxAttempts: 1}})
	}
	if len(jobs) > 0 {
		_, err = c.client.InsertMany(ctx, jobs)
	}
	return err
}

// live lists the tasks that wait in the queue or run on a living worker. It discards the jobs of
// dead workers, of any version.
func (c *Coordinator) live(ctx context.Context, state *State) (tasks []gradebook.Task, err error) {
	listed, err := c.client.JobList(ctx, river.NewJobListParams().First(10_000).States(rivertype.JobStateAvailable, rivertype.JobStateRunning))
	if err != nil {
		return nil, err
	}
	if state.Workers, err = c.queue.book.Workers(ctx, deadAfter); err != nil {
		return nil, err
	}
	state.Slots, state.Running = 0, 0
	for _, w := range state.Workers {
		if w.Version == c.queue.version {
			state.Slots += w.Slots
		}
	}
	for _, row := range listed.Jobs {
		running := row.State == rivertype.JobStateRunning
		if running && !slices.ContainsFunc(state.Workers, func(w gradebook.Worker) bool { return slices.Contains(row.AttemptedBy, w.Name) }) {
			if err := c.queue.discard(ctx, row.ID); err != nil {
				return nil, err
			}
			continue
		}
		if row.Queue != c.queue.name(gradebook.Checked) && row.Queue != c.queue.name(gradebook.Timed) {
			continue
		}
		if running {
			state.Running++
		}
		var j job
		if err := json.Unmarshal(row.EncodedArgs, &j); err != nil {
			return nil, err
		}
		tasks = append(tasks, j.Task)
	}
	return tasks, nil
}

// reference puts an exercise's reference into the gradebook, where every worker can find it.
func (c *Coordinator) reference(ctx context.Context, a *agenda, id string) (string, error) {
	if hash, known := a.references[id]; known {
		return hash, nil
	}
	// Where there is none, the snapshot is empty, and the report says so.
	e, _ := a.Course.Catalogue.Find(id)
	snapshot, _, err := grader.Capture(a.Course.ReferenceOf(id), e)
	if err == nil {
		err = c.queue.book.Write(ctx, func(tx *gradebook.Tx) error { return tx.Keep(ctx, snapshot) })
	}
	if err != nil {
		return "", fmt.Errorf("the reference for %s: %w", id, err)
	}
	a.references[id] = snapshot.Hash()
	return snapshot.Hash(), nil
}
