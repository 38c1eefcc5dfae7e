package trace

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/heap"
	"lockstep/checker/sched"
)

const (
	maxViews  = 400 // before threads start, and again after
	maxRecent = 6
	maxNodes  = 400 // in a trace, counting each state of a node
)

// camera takes a view of the heap whenever it has changed.
type camera struct {
	root   *heap.Object
	recent []*heap.Object // in use of late, and so of interest even if the root does not lead to them
	stale  bool
	latest *view
	taken  map[bool]int // by whether threads have started
}

// view is the heap after a row. Those of a long run are blank.
type view struct {
	heap.View
	number int // counts up in time
	blank  bool
}

// notice keeps an object in view, which a row is about. What only plain accesses use is likely a call's
// own scratch memory, unless it is in view already.
func (c *camera) notice(o *heap.Object, plain bool) {
	if o == nil || o == c.root || !o.IsNode() || plain && c.root != nil && !c.latest.Has(o) {
		return
	}
	c.stale = c.stale || !c.latest.Has(o)
	c.recent = append(slices.DeleteFunc(c.recent, func(other *heap.Object) bool { return other == o }), o)
	c.recent = c.recent[max(0, len(c.recent)-maxRecent):]
}

// wrote notes a plain write. One to a struct that is out of view, such as a call's scratch, spends no view.
func (rec *Recorder) wrote(place sched.Place) {
	if c := &rec.camera; !c.stale {
		o := rec.heap.Find(place.Addr)
		c.stale = o == nil || !o.IsNode() || c.latest.Has(o)
	}
}

// follow notices what a value that is shown points to.
func (rec *Recorder) follow(value sched.Place) {
	if value.Type != nil && (value.Type.Kind() == reflect.Pointer || value.Type.Kind() == reflect.UnsafePointer) {
		rec.camera.notice(rec.heap.Find(*(*unsafe.Pointer)(value.Addr)), false)
	}
}

// look gives the heap as it is now, while t runs.
func (rec *Recorder) look(t *sched.Thread) *view {
	c, spawned := &rec.camera, sched.Spawned()
	switch constructing := !spawned && !t.Call().Open; {
	case !c.stale:
	case constructing || c.taken[spawned] == maxViews:
		if !c.latest.blank {
			c.latest = &view{number: c.latest.number + 1, blank: true}
		}
	default:
		from := c.recent
		if c.root != nil {
			from = append([]*heap.Object{c.root}, from...)
		}
		c.latest, c.stale = &view{View: rec.heap.View(from), number: c.latest.number + 1}, false
		c.taken[spawned]++
	}
	return c.latest
}

// illustrate gives each event its view. It names more objects, so it comes after all else.
func (rec *Recorder) illustrate(trace *failure.Trace, views map[int]*view) {
	all, indices := &failure.Heap{}, map[string]int{}
	current, number := &view{blank: true}, 0
	for i := range trace.Events {
		// Notes have no view, and the rows before a call's first step are shown later than they happened.
		if v := views[i]; v != nil && v.number > current.number {
			current, number = v, 0
			if shown := rec.enter(all, indices, v); shown != nil {
				if len(all.Views) == 0 || !slices.Equal(shown, all.Views[len(all.Views)-1]) {
					all.Views = append(all.Views, shown)
				}
				number = len(all.Views)
			}
		}
		trace.Events[i].View = number
	}
	if len(all.Views) > 0 {
		trace.Heap = all
	}
}

// enter adds the nodes of a view that are new, and gives the indices of all of them.
func (rec *Recorder) enter(all *failure.Heap, indices map[string]int, v *view) (shown []int) {
	if len(all.Nodes) >= maxNodes {
		return nil
	}
	nodes := rec.heap.Nodes(v.View)
	if !slices.ContainsFunc(nodes, func(n failure.Node) bool { return len(n.Fields) > 0 }) {
		return nil
	}
	for _, node := range nodes {
		key := fmt.Sprint(node)
		if _, known := indices[key]; !known {
			indices[key], all.Nodes = len(all.Nodes), append(all.Nodes, node)
		}
		shown = append(shown, indices[key])
	}
	slices.Sort(shown)
	return shown
}
