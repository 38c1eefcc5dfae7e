package kit

import "lockstep/checker/sched"

func Alloc[T any]() *T {
	node := sched.Alloc[T]()
	if sched.Tracing() {
		sched.Describe("Alloc() → " + sched.Show(node))
	}
	return node
}

func Free[T any](node *T) { sched.Free(node) }
