package same

import (
	"sync"
	"sync/atomic"
	"unsafe"
)

type stack[T any] struct {
	sync.Mutex
	items []T
	top   atomic.Pointer[T]
}

func (s *stack[T]) push(v T) { s.items = append(s.items, v); s.top.Store(&v) }

func (s *stack[_]) size() uintptr { return unsafe.Sizeof(s.items[99]) * uintptr(len(s.items)) }

func double[S ~[]E, E ~int](s S) S {
	for i, v := range s {
		s[i] += v
	}
	return append(S{}, s...)
}

func count[M ~map[K]int, K comparable](m M, keys ...K) (sum int) {
	for _, k := range keys {
		m[k]++
	}
	delete(m, keys[0])
	for _, n := range m {
		sum += n + len(m)
	}
	return sum
}

func relay[C ~chan E, E any](v E) E {
	c := make(C, 1)
	c <- v
	close(c)
	return <-c
}

func first[S ~string | ~[]byte](s S) (byte, int, []byte) {
	return s[0], len(s[1:]), append([]byte{}, s...)
}

func size[C ~[]int | ~map[int]int](c C) int { defer clear(c); return len(c) }

func viaPointer[T any, P interface {
	*T
	bump() int
}]() int {
	var value T
	return P(&value).bump() + P(&value).bump()
}

func apply[T any](f func(T) T, v T, out chan<- T) { out <- f(v) }

func identity[T any](v T) T { return v }

func (Cases) Generics() string {
	type ints []int
	var s stack[int32]
	s.push(4)
	a, b, c := first("xy")
	out := make(chan int)
	go apply(identity, 3, out)
	return list(*s.top.Load(), s.size(), double(ints{1, 2}), count(map[string]int{}, "a", "b", "b"),
		relay[chan string]("r"), a, b, c, size([]int{1}), viaPointer[node](), identity[int](2), <-out)
}

type (
	base    struct{ id int }
	middle  struct{ *base }
	derived struct {
		middle
		sync.Locker
		guard *sync.RWMutex
	}
	action func() int
)

func (b base) value() int     { return b.id }
func (b *base) set(id int)    { b.id = id }
func (a action) twice() int   { return a() + a() }
func (a *action) wrap(by int) { old := *a; *a = func() int { return old() + by } }

func (Cases) EmbeddingAndMethodValues() string {
	d := &derived{middle: middle{&base{1}}, guard: new(sync.RWMutex)}
	d.Locker = d.guard.RLocker()
	d.Lock()
	unlock, before, set := d.Unlock, d.value, d.set
	set(2)
	d.id++
	unlock()
	(*sync.RWMutex).Lock(d.guard)
	defer sync.Locker.Unlock(d.guard)
	a := action(d.value)
	a.wrap(10)
	return list(before(), d.value(), base.value(*d.base), (*derived).value(d), a.twice(), d.guard.TryRLock())
}
