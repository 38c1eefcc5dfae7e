// Package quiescent has a thread count backwards while another's call never returns.
package quiescent

import "strings"

func New() string {
	return strings.Join([]string{
		"c = counter",
		"Slow c.getAndIncrement()",
		"Fast c.getAndIncrement()", "Fast c: 1",
		"Fast c.getAndIncrement()", "Fast c: 0",
	}, "\n")
}
