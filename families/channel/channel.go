// Package channel is the family of bounded queues that can be closed, as Go's buffered channels can.
package channel

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families"
	"lockstep/families/blocking"
)

// Channel is graded with items of type int.
type Channel interface {
	Send(item int) bool
	Receive() (int, bool)
	Close()
}

const (
	send history.Method = iota
	receive
	shut
)

// Object describes a channel.
var Object = checker.Object[Channel]{
	Name: "channel", Size: checker.AtLeast(1),
	Model: func(capacity int) Channel { return &model{Model: blocking.Model{Capacity: capacity}} },
	Ops: []checker.Op[Channel]{
		send:    checker.Ask1("Send", Channel.Send, checker.Item).ReadsIfFalse(),
		receive: checker.Try("Receive", Channel.Receive).ReadsIfFalse(),
		shut:    checker.Do("Close", Channel.Close),
	},
	Overdue: overdue, Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential}, Limits: checker.Limits{Items: 1100},
}

// Bind grades the solution that newChannel makes.
func Bind[C Channel](newChannel func(capacity int) C) families.Family {
	return families.Family{Target: Object.Bind(func(capacity int) Channel { return newChannel(capacity) })}
}

type model struct {
	blocking.Model
	closed bool
}

func (m *model) Send(item int) bool {
	if !m.closed {
		m.Put(item)
	}
	return !m.closed
}

func (m *model) Receive() (int, bool) {
	if m.closed && len(m.Items) == 0 {
		return 0, false
	}
	return m.Take(), true
}

func (m *model) Close() { m.closed = true }

func (m *model) Describe() string {
	if m.closed {
		return "was closed and " + m.Model.Describe()
	}
	return "was open and " + m.Model.Describe()
}

func overdue(spec *history.Spec, h history.History) (string, bool) {
	if slices.ContainsFunc(h.Calls, func(c history.Call) bool { return c.Method == shut }) {
		return fmt.Sprintf("After Close, no call has a reason to wait. It must wake all who wait to send and all who wait to receive, "+
			"and each must look whether the %s is closed before it sleeps again.", spec.Name), true
	}
	return blocking.Overdue(spec, h, "Its wake-up was never sent, came before it slept, or went to another thread.")
}

var bounded = gen.Bounded{Put: send, Take: receive}.Scenarios()

// generate closes most channels: on a thread of its own, after a thread's calls, or on a crowd that waits.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	if shape.Threads > 2 && shape.Calls <= 2 && gen.OneIn(r, 4) {
		return closeOnWaiters(r, shape)
	}
	s := bounded.Generate(r, shape)
	if shape.Endless {
		return s
	}
	for range gen.Pick(r, 0, 0, 1, 1, 1, 2) {
		if thread := r.IntN(len(s.Threads) + 1); thread == len(s.Threads) {
			s.Threads = append(s.Threads, []history.Op{gen.Call(thread, shut)})
		} else {
			ops := s.Threads[thread]
			s.Threads[thread] = slices.Insert(ops, len(ops)-r.IntN(2), gen.Call(thread, shut))
		}
	}
	s.After = append(s.After, drain(s.Size)...)
	return s
}

func drain(capacity int) []history.Op {
	return slices.Concat(gen.Each(shut, 0), gen.Each(send, -1), gen.Repeat(capacity+2, gen.Call(0, receive)))
}

// closeOnWaiters has the last thread serve a few of the others and close at once, before they can wake.
func closeOnWaiters(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s, items, calls := checker.Scenario{Size: gen.Pick(r, 1, 1, 2)}, new(gen.Items), gen.Container{Put: send, Take: receive}
	sendersWait, closer := gen.OneIn(r, 2), shape.Threads-1
	if sendersWait {
		s.Before = calls.Puts(s.Size, items)
	}
	s.Threads = gen.Times(closer, func(thread int) []history.Op { return []history.Op{calls.Call(thread, sendersWait, items)} })
	last := gen.Times(r.IntN(s.Size+1), func(int) history.Op { return calls.Call(closer, !sendersWait, items) })
	s.Threads, s.After = append(s.Threads, append(last, gen.Call(closer, shut))), drain(s.Size)
	return s
}

// sequential makes each of the blocking queue's scenarios as it is, and again with a Close at some point.
func sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	for _, s := range bounded.Sequential(r) {
		at := gen.Pick(r, len(s.Before)-1, r.IntN(len(s.Before)))
		scenarios = append(scenarios, s, gen.Alone(s.Size, s.Before[:at], gen.Each(shut, 0), s.Before[at:], drain(s.Size)))
	}
	return scenarios
}
