// Package list stands in for container/list's List, to report its use: a list is what a student is
// most likely to share, of all that the standard library offers. Its elements are the standard ones.
package list

import (
	"container/list"
	"unsafe"

	"lockstep/checker/sched"
)

type standard = list.List

// List stands in for [list.List].
type List struct{ standard }

func New() *List { return sched.Made(new(List), "list").Init() }

func (l *List) use(write bool) *list.List {
	sched.Opaque(unsafe.Pointer(l), "list", write)
	return &l.standard
}

func (l *List) Init() *List {
	l.use(true).Init()
	return l
}

func (l *List) Len() int             { return l.use(false).Len() }
func (l *List) Front() *list.Element { return l.use(false).Front() }
func (l *List) Back() *list.Element  { return l.use(false).Back() }

func (l *List) Remove(e *list.Element) any { return l.use(true).Remove(e) }

func (l *List) PushFront(v any) *list.Element { return made(l.use(true).PushFront(v)) }
func (l *List) PushBack(v any) *list.Element  { return made(l.use(true).PushBack(v)) }

func (l *List) InsertBefore(v any, mark *list.Element) *list.Element {
	return made(l.use(true).InsertBefore(v, mark))
}

func (l *List) InsertAfter(v any, mark *list.Element) *list.Element {
	return made(l.use(true).InsertAfter(v, mark))
}

func (l *List) PushFrontList(other *List) { l.use(true).PushFrontList(other.use(false)) }
func (l *List) PushBackList(other *List)  { l.use(true).PushBackList(other.use(false)) }

func made(e *list.Element) *list.Element {
	if e == nil {
		return nil
	}
	return sched.Made(e, "")
}
