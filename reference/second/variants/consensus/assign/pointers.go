// Package assign writes the proposals themselves into overlapping fields, and reads the shared
// one twice.
package assign

import "lockstep/assignments/kit"

type Agreement struct{ fields kit.Assign23[*int] }

func New(n int) *Agreement { return &Agreement{} }

func (a *Agreement) Decide(id, v int) int {
	mine := &v
	a.fields.Assign(mine, mine, id, id+1)
	var seen []*int
	for _, i := range []int{1, (id + 2) % 3, 1} {
		seen = append(seen, a.fields.Read(i))
	}
	if theirs := seen[1]; theirs != nil && seen[2] == mine {
		return *theirs
	}
	return v
}
