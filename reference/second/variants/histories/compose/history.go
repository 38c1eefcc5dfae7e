// Package compose has two threads fill two queues in opposite orders.
package compose

import "fmt"

func call(thread, queue, method, result string) string {
	return fmt.Sprintf("%s %s.%s\n%s %s: %s\n", thread, queue, method, thread, queue, result)
}

func New() string {
	return "p = queue\nq = queue\n" +
		call("A", "p", "enq(x)", "void") + call("B", "q", "enq(y)", "void") +
		call("A", "q", "enq(x)", "void") + call("B", "p", "enq(y)", "void") +
		call("A", "p", "deq()", "y") + call("B", "q", "deq()", "x")
}
