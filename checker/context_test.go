package checker

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	simcontext "lockstep/checker/sim/context"
	simtime "lockstep/checker/sim/time"
)

func TestEachContextEndsAsItsModelSays(t *testing.T) {
	try := func(derive func(context.Context) (context.Context, context.CancelFunc)) {
		for number, want := range map[int]error{1: context.Canceled, 2: context.Canceled, 3: context.DeadlineExceeded} {
			live, model := newContexts(), new(contexts)
			child, stop := derive(live.at(number))
			_, timed := child.Deadline()
			assert.Equal(t, number > 1, timed)
			assert.NoError(t, child.Err())
			for _, c := range []*contexts{live, live, model} {
				cancel(nil, &history.Op{Args: history.Args{number}}, c)
				assert.Equal(t, want, c.at(number).Err())
			}
			assert.Equal(t, want, child.Err())
			stop()
		}
	}
	try(context.WithCancel)
	var r sched.Run
	defer r.Close()
	director := &search.Director{Strategy: &search.Replay{}, Limit: StuckLimit}
	assert.Equal(t, sched.Finished, r.Execute(sched.Options{Picker: director}, func() { try(simcontext.WithCancel) }))
}

type waiter interface {
	Wait(ctx context.Context) error
}

type waiterModel struct{ Waits }

func (m *waiterModel) Wait(ctx context.Context) error {
	m.WaitUntil(ctx.Err() != nil)
	return ctx.Err()
}

// ownTimer sleeps until its deadline, and then says so without asking the context.
type ownTimer struct{}

func (ownTimer) Wait(ctx context.Context) error {
	deadline, _ := ctx.Deadline()
	simtime.Sleep(simtime.Until(deadline))
	return context.DeadlineExceeded
}

func TestACallMayWaitOutItsDeadlineByTheClock(t *testing.T) {
	j := newJudge(Object[waiter]{
		Name: "waiter", Model: func(int) waiter { return new(waiterModel) }, Ops: []Op[waiter]{Ask1("Wait", waiter.Wait, Context)},
	}.Bind(func(int) waiter { return ownTimer{} }))
	defer j.runner.Close()
	for number, right := range []bool{false, false, true, true} {
		plan := Plan{Scenario: Scenario{Before: []history.Op{{Args: history.Args{number}}}}, Hold: defaultHold}
		assert.Equal(t, right, j.settle(&plan, &search.Replay{}).kind == "", contextNames[number])
	}
}
