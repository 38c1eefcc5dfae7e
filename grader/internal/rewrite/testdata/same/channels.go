package same

import (
	"context"
	"errors"
	"sync"
	"time"
)

func caught(f func()) (fault any) {
	defer func() { fault = recover() }()
	f()
	return nil
}

func (Cases) Pipeline() string {
	type feed <-chan int
	source, squares := make(chan int), make(chan any, 2)
	go func() {
		defer close(source)
		for i := range 5 {
			source <- i
		}
	}()
	go func(in feed, out chan<- any) {
		for v := range in {
			out <- v * v
		}
		out <- nil
		go close(out)
	}(source, squares)
	var seen []any
	for v := range squares {
		seen = append(seen, v)
	}
	v, ok := <-squares
	return list(seen, v, ok, len(squares), cap(squares))
}

func (Cases) ChannelPanics() string {
	var none chan int
	closed, blocked, result := make(chan int, 1), make(chan int), make(chan any)
	closed <- 1
	close(closed)
	go func() { result <- caught(func() { blocked <- 1 }) }()
	close(blocked)
	return list(caught(func() { close(none) }), caught(func() { close(closed) }), caught(func() { closed <- 1 }),
		<-result, <-closed, len(none))
}

func (Cases) SelectEvaluatesOnceAndInOrder() string {
	var order []int
	var none chan int
	n, ready := &node{fixed: [3]int{}}, make(chan int, 1)
	pick := func(id int, c chan int) chan int { order = append(order, id); return c }
	ready <- 7
	var ok flag
	select {
	case pick(1, none) <- n.key + n.bump():
	case n.fixed[n.bump()], ok = <-pick(2, ready):
	case n.fixed[n.bump()] = <-pick(3, none):
	}
loop:
	for i := 0; ; i++ {
	inner:
		select {
		default:
			if i > 2 {
				break loop
			}
			ready <- i
			continue
		case v, open := (<-ready):
			if open {
				p := &v
				order = append(order, *p)
				break inner
			}
		}
	}
	last := func() int {
		select {
		case ready <- 1:
			return len(ready)
		}
	}
	return list(order, n.fixed, ok, last())
}

func (Cases) SelectMeetsSelect() string {
	a, b, done := make(chan int), make(chan int), make(chan int)
	talk := func(in, out chan int) {
		sum := 0
		for range 4 {
			select {
			case v := <-in:
				sum += v
			case out <- 1:
			}
		}
		done <- sum
	}
	go talk(a, b)
	go talk(b, a)
	return list(<-done + <-done)
}

func (Cases) GoEvaluatesInPlace() string {
	n, out := &node{key: 35}, make(chan string)
	show := func(values ...any) { out <- list(values...) }
	typed := func(a uint64, b flag, c *node, d float32) { show(a, b, c, d) }
	two := func() (int, int) { return 1, 2 }
	go typed(1<<n.key, n.key > 0, nil, 1)
	first := <-out
	go show(n.key, n.bump(), n.get())
	n.key = 0
	second := <-out
	go show(two())
	third := <-out
	go show([]any{4, 5}...)
	show = nil
	go n.get()
	n.key++
	return list(first, second, third, <-out)
}

func (Cases) ChannelsOrderMemory() string {
	var a, b, c, d int
	unbuffered, semaphore, closed := make(chan int), make(chan struct{}, 1), make(chan int)
	var group sync.WaitGroup
	group.Go(func() {
		a++
		<-unbuffered // a receive comes before the end of its send
		b++
		c++
		close(closed)
	})
	for range 3 {
		group.Go(func() {
			semaphore <- struct{}{}
			d++
			<-semaphore
		})
	}
	b++
	unbuffered <- 0
	a++
	<-closed
	c++
	group.Wait()
	return list(a, b, c, d)
}

func (Cases) Timers() string {
	start, fired, written := time.Now(), make(chan int), 0
	<-time.After(time.Millisecond)
	written++
	time.AfterFunc(time.Millisecond, func() { fired <- written })
	timer := time.NewTimer(time.Microsecond)
	time.Sleep(time.Millisecond)
	unheard := timer.Stop()
	select {
	case <-timer.C:
		return "a stale value"
	default:
	}
	again := timer.Reset(time.Millisecond)
	<-timer.C
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	before, after := <-ticker.C, <-ticker.C
	for deadline := time.Now().Add(time.Millisecond); time.Until(deadline) > 0; {
	}
	return list(<-fired, unheard, again, timer.Stop(), after.After(before), time.Since(start) >= 5*time.Millisecond)
}

func (Cases) ForgottenTimersDoNotPileUp() string {
	for range 1100 {
		time.NewTimer(time.Hour).Stop()
	}
	return "done"
}

type ownContext struct {
	context.Context
	done chan struct{}
}

func (c ownContext) Done() <-chan struct{} { return c.done }

func (c ownContext) Err() error {
	select {
	case <-c.done:
		return context.Canceled
	default:
		return nil
	}
}

func (Cases) Contexts() string {
	type key struct{}
	parent, cancel := context.WithCancelCause(context.Background())
	child, release := context.WithCancel(context.WithValue(parent, key{}, 1))
	defer release()
	written, called := 0, make(chan int)
	context.AfterFunc(child, func() { called <- written })
	stop := context.AfterFunc(child, func() { panic("stopped") })
	seen := []any{child.Err(), stop(), stop()}
	go func() { written++; cancel(errors.New("why")) }()
	<-child.Done()
	late, releaseLate := context.WithCancel(child)
	defer releaseLate()
	timed, releaseTimed := context.WithTimeout(context.WithoutCancel(child), time.Millisecond)
	defer releaseTimed()
	<-timed.Done()
	_, hasDeadline := timed.Deadline()
	own := ownContext{context.Background(), make(chan struct{})}
	derived, releaseDerived := context.WithCancel(own)
	defer releaseDerived()
	close(own.done)
	<-derived.Done()
	return list(seen, written, <-called, child.Err(), context.Cause(late), child.Value(key{}), timed.Err(),
		context.Cause(timed), hasDeadline, derived.Err())
}
