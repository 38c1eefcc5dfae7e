package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/scoring"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const (
	course   = "[[assignment]]\nid = 'queues'\n"
	lockfree = "queues/lockfree"
	monday   = "2027-03-01 12:00"
)

// examiner passes every source but those whose text says otherwise, and notes what it was asked.
type examiner struct {
	book *gradebook.Book
	mu   sync.Mutex
	seen []string
}

func (e *examiner) Examine(ctx context.Context, t gradebook.Task, _ string) ([]report.Check, error) {
	source, err := e.book.Source(ctx, t.Source)
	if err != nil {
		return nil, err
	}
	basis, err := e.book.Basis(ctx, t.Basis)
	if err != nil {
		return nil, err
	}
	text := string(source.Files["a.go"])
	e.mu.Lock()
	e.seen = append(e.seen, fmt.Sprint(t.Stage, " ", text))
	e.mu.Unlock()
	switch {
	case text == "error":
		return nil, errors.New("disk full")
	case text == "panic":
		panic("oops")
	case text == "unclear" && t.Stage != gradebook.Checked:
		return coursetest.WithBench(basis.Exercise, report.Check{Status: report.Inconclusive}), nil
	case strings.HasPrefix(text, "wrong"), text == "easy" && basis.Effort > 1, text == "hard" && basis.Effort <= 1:
		return coursetest.Checks(basis.Exercise, t.Stage, exercise.Schedules), nil
	}
	return coursetest.Checks(basis.Exercise, t.Stage, ""), nil
}

func open(t testing.TB, book *gradebook.Book) *Queue {
	q, err := Open(t.Context(), book)
	require.NoError(t, err)
	t.Cleanup(q.Close)
	return q
}

// drain gets a plan done by two workers, and gives what they examined.
func drain(t testing.TB, c *coursetest.Class, p Scope) []string {
	q, e := open(t, c.Book), &examiner{book: c.Book}
	ctx, stop := context.WithTimeout(t.Context(), 3*time.Minute)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stop()
	for range 2 {
		workers.Go(func() {
			if err := q.Work(ctx, e, 8); ctx.Err() == nil {
				assert.NoError(t, err)
			}
		})
	}
	p.Course, p.Assignments = c.Course, c.Course.Assignments
	coordinator, err := q.Coordinate(p)
	require.NoError(t, err)
	require.NoError(t, coordinator.Drain(ctx, nil, func(State) error { return nil }))
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.seen)
}

func work(c *coursetest.Class, student string) *scoring.Exercise {
	return c.Term(student).Assignments[0].Exercise(lockfree)
}

func TestEachSourceIsGradedOnceAndBenchmarksComeLast(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		var p Scope
		for i, text := range []string{"a", "b", "a", "wrong", "c", "wrong", "d", "e", "f"} {
			p.Students = append(p.Students, fmt.Sprint(i))
			c.Submit(fmt.Sprint(i), lockfree, text, monday)
		}
		c.Submit("not on the plan", lockfree, "z", monday)
		seen := drain(t, c, p)
		require.Len(t, seen, 13)
		assert.ElementsMatch(t, []string{"0 a", "0 b", "0 c", "0 d", "0 e", "0 f", "0 wrong"}, seen[:7])
		assert.ElementsMatch(t, []string{"3 a", "3 b", "3 c", "3 d", "3 e", "3 f"}, seen[7:])
		assert.False(t, work(c, "2").Provisional)
		assert.Empty(t, drain(t, c, p))
	})
}

func TestAnErrorIsRetriedAndStopsNobody(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		p := Scope{Students: []string{"error", "panic", "wrong"}}
		for _, s := range p.Students {
			c.Submit(s, lockfree, s, monday)
		}
		assert.Subset(t, drain(t, c, p), []string{"0 error", "0 panic", "0 wrong"})
		assert.Nil(t, work(c, "error").Score)
		assert.Equal(t, "the grader crashed: oops", work(c, "panic").Fault().Reason)
		assert.Equal(t, 2.0, *work(c, "wrong").Score)
		again := drain(t, c, p)
		assert.Equal(t, []string{"0 error", "0 panic"}, slices.Compact(slices.Sorted(slices.Values(again))), "a new run tries again")
		assert.GreaterOrEqual(t, len(again), 2*tries)
	})
}

func TestTheJobOfADeadWorkerIsQueuedAgain(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		c.Submit("ada", lockfree, "wrong", monday)
		p := Scope{Course: c.Course, Assignments: c.Course.Assignments, Students: []string{"ada"}}
		coordinator, err := open(t, c.Book).Coordinate(p)
		require.NoError(t, err)
		_, err = coordinator.step(t.Context(), true)
		require.NoError(t, err)
		dead := `'{dead}'`
		if !gradebook.IsPostgres(address) {
			dead = `jsonb('["dead"]')`
		}
		result, err := c.Book.DB.ExecContext(t.Context(), `UPDATE river_job SET state = 'running', attempt = 1, attempted_by = `+dead)
		require.NoError(t, err)
		rows, _ := result.RowsAffected()
		require.EqualValues(t, 1, rows)
		_, err = c.Book.DB.ExecContext(t.Context(), `INSERT INTO river_job (kind, args, max_attempts, queue, state, attempted_by)
			SELECT kind, args, max_attempts, 'of_an_older_version', state, attempted_by FROM river_job`)
		require.NoError(t, err)
		assert.Equal(t, []string{"0 wrong"}, drain(t, c, p))
		var running int
		require.NoError(t, c.Book.DB.QueryRowContext(t.Context(), `SELECT count(*) FROM river_job WHERE state = 'running' AND attempted_by = `+dead).Scan(&running))
		assert.Zero(t, running)
	})
}

type hanging struct{}

func (hanging) Examine(ctx context.Context, _ gradebook.Task, _ string) ([]report.Check, error) {
	<-ctx.Done()
	return nil, ctx.Err()
}

func TestAJobThatHangsEndsAsAnError(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	c.Submit("ada", lockfree, "a", monday)
	q := open(t, c.Book)
	q.timeout = 100 * time.Millisecond
	ctx, stop := context.WithCancel(t.Context())
	var worker sync.WaitGroup
	defer worker.Wait()
	defer stop()
	worker.Go(func() { _ = q.Work(ctx, hanging{}, 1) })
	coordinator, err := q.Coordinate(Scope{Course: c.Course, Assignments: c.Course.Assignments, Students: []string{"ada"}})
	require.NoError(t, err)
	require.NoError(t, coordinator.Drain(ctx, nil, func(State) error { return nil }))
	assert.Nil(t, work(c, "ada").Score)
	assert.Contains(t, work(c, "ada").Fault().Reason, "took too long")
}

func TestABurstOfPushesStarvesNobody(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	for i := range 30 {
		e := c.Course.Assignments[0].Exercises[i%3]
		c.Submit("busy", e.ID, fmt.Sprint("busy", i), fmt.Sprintf("%s:%02d", monday, i))
	}
	c.Submit("quiet", lockfree, "quiet", "2027-03-02")
	a := newAgenda(Scope{Course: c.Course, Assignments: c.Course.Assignments, Students: []string{"busy", "quiet"}})
	c.View(func(l *gradebook.Ledger) { a.update(l, time.Now()) })
	taken := map[gradebook.Task]bool{}
	for _, text := range []string{"busy27", "quiet", "busy28", "busy29"} {
		assert.Equal(t, coursetest.Source(text).Hash(), a.next(1, false, taken)[0].Source, text)
	}
	assert.Empty(t, a.next(1, false, taken), "older pushes wait for the verdict on the newest")
}

func TestARegradeLowersNobodyUnlessAllowed(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		p := Scope{Students: []string{"easy", "hard", "newcomer"}}
		scores := func() (all []float64) {
			for _, s := range p.Students {
				all = append(all, work(c, s).SoFar)
			}
			return all
		}
		c.Submit("easy", lockfree, "easy", monday)
		c.Submit("hard", lockfree, "hard", monday)
		drain(t, c, p)
		require.Equal(t, []float64{10, 2, 0}, scores())

		c.Edit("effort = 2\n" + course)
		c.Submit("newcomer", lockfree, "new", monday)
		holds, err := regrading.Admit(t.Context(), c.Book, c.Course, c.Course.Assignments)
		require.NoError(t, err)
		require.Len(t, holds, 1)
		require.Empty(t, drain(t, c, p), "new work is held")

		proposed, err := regrading.Propose(t.Context(), c.Book, c.Course, c.Course.Assignments, "me")
		require.NoError(t, err)
		drain(t, c, Scope{Students: p.Students, Proposed: proposed})
		require.Equal(t, []float64{10, 2, 0}, scores(), "nothing moves before the change-over")
		var protected []gradebook.Judging
		c.View(func(l *gradebook.Ledger) {
			assert.Equal(t, []regrading.Move{
				{Student: "easy", Exercise: lockfree, Before: new(10.0), After: new(2.0)},
				{Student: "hard", Exercise: lockfree, Before: new(2.0), After: new(10.0)},
				{Student: "newcomer", Exercise: lockfree, After: new(10.0)},
			}, regrading.Compare(c.Course, l, proposed, p.Students))
			protected = regrading.Protect(c.Course, l, proposed, p.Students)
		})
		require.NoError(t, regrading.Adopt(t.Context(), c.Book, protected))
		assert.Equal(t, []float64{10, 10, 10}, scores())
		assert.True(t, work(c, "easy").Counted.Kept)
		require.NoError(t, regrading.Adopt(t.Context(), c.Book, proposed))
		assert.Equal(t, []float64{2, 10, 10}, scores())
		assert.Empty(t, drain(t, c, p))
	})
}

func TestAnotherVersionHoldsOnlyWhatItHasJudged(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course+"[[assignment]]\nid = 'mutex'\n")
	var older []gradebook.Judging
	for _, id := range []string{lockfree, "mutex/dekker"} {
		then := c.Exercise(id)
		then.Promises = nil
		basis := gradebook.NewBasis("an older engine", then, c.Course.Effort, nil)
		basis.Version = "0.0.1"
		older = append(older, gradebook.Judging{Basis: basis})
	}
	require.NoError(t, regrading.Adopt(t.Context(), c.Book, older))
	c.Submit("ada", lockfree, "a", monday)
	c.Write(func(tx *gradebook.Tx) error {
		task := gradebook.Task{Basis: older[0].Basis.Name, Source: coursetest.Source("a").Hash()}
		return tx.File(t.Context(), task, coursetest.Checks(older[0].Basis.Exercise, gradebook.Checked, ""))
	})
	holds, err := regrading.Admit(t.Context(), c.Book, c.Course, c.Course.Assignments)
	require.NoError(t, err)
	require.Len(t, holds, 1)
	assert.Contains(t, holds[0].String(), "queues is kept but not graded, because it was judged by Lockstep 0.0.1")
	assert.Equal(t, 10.0, *work(c, "ada").Score, "a promise that came later costs nothing")
}
