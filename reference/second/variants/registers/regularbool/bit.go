// Package regularbool keeps no private copy: the writer reads the bit, which nobody else changes.
package regularbool

import "lockstep/assignments/kit"

type Bit struct{ *kit.SafeBoolMRSW }

func New(int) Bit { return Bit{new(kit.SafeBoolMRSW)} }

func (b Bit) Read(int) int { return map[bool]int{true: 1}[b.SafeBoolMRSW.Read()] }

func (b Bit) Write(id, v int) {
	if b.Read(id) != v {
		b.SafeBoolMRSW.Write(v != 0)
	}
}
