// Package regularm is Chaudhuri and Welch's tree of switches: the leaves are the values, a reader
// follows the switches down from the root, and the writer sets those above its leaf, bottom up.
package regularm

import "lockstep/assignments/kit"

const leaves = 8

type Tree struct {
	right [leaves]kit.RegularBoolMRSW // a heap, with its root at 1
}

func New(int) *Tree { return new(Tree) }

func (t *Tree) Read(int) int {
	at := 1
	for at < leaves {
		if t.right[at].Read() {
			at = 2*at + 1
		} else {
			at = 2 * at
		}
	}
	return at - leaves
}

func (t *Tree) Write(_, v int) {
	for at := leaves + v; at > 1; at /= 2 {
		t.right[at/2].Write(at%2 == 1)
	}
}
