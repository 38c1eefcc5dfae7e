// Package maphash stands in for hash/maphash, whose hashes differ from process to process.
package maphash

import (
	"encoding/binary"
	"hash"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

// Seed stands in for the standard Seed.
type Seed struct{ s uint64 }

func MakeSeed() Seed { return Seed{sched.Noise() | 1} }

func Bytes(seed Seed, b []byte) uint64 { return finish(absorb(seed.start(), sim.ReadAll(b))) }

func String(seed Seed, s string) uint64 { return finish(absorb(seed.start(), s)) }

func Comparable[T comparable](seed Seed, v T) uint64 {
	return finish(absorb(seed.start(), sim.Identity(v)))
}

func WriteComparable[T comparable](h *Hash, v T) {
	state := h.use()
	*state = absorb(*state, sim.Identity(v))
}

// Seeded hashes with a seed of any value, for the other stand-ins.
func Seeded(seed uint64, b []byte) uint64 { return finish(absorb(finish(seed)^0xcbf29ce484222325, b)) }

func (seed Seed) start() uint64 {
	if seed.s == 0 {
		panic("maphash: use of uninitialized Seed")
	}
	return seed.s
}

// absorb is Fowler, Noll and Vo's FNV-1a.
func absorb[S string | []byte](state uint64, data S) uint64 {
	for i := range len(data) {
		state = (state ^ uint64(data[i])) * 0x100000001b3
	}
	return state
}

// finish spreads the state's high bits over the low ones, by which tables are indexed.
func finish(state uint64) uint64 {
	state = (state ^ state>>32) * 0x9e3779b97f4a7c15
	return state ^ state>>32
}

const blockSize = 128

// Hash stands in for the standard Hash.
type Hash struct {
	_     [0]func()
	seed  Seed
	state uint64
	_     [blockSize]byte
	_     int
}

// use seeds h if need be, and reports a write of its state.
func (h *Hash) use() *uint64 {
	if h.seed.s == 0 {
		h.SetSeed(MakeSeed())
	}
	return sched.Write(&h.state)
}

func (h *Hash) SetSeed(seed Seed) { h.seed, *sched.Write(&h.state) = seed, seed.start() }

func (h *Hash) Seed() Seed {
	if h.seed.s == 0 {
		h.use()
	}
	return h.seed
}

func (h *Hash) Reset() { h.SetSeed(h.Seed()) }

func (h *Hash) Write(b []byte) (int, error) {
	state := h.use()
	*state = absorb(*state, sim.ReadAll(b))
	return len(b), nil
}

func (h *Hash) WriteString(s string) (int, error) {
	state := h.use()
	*state = absorb(*state, s)
	return len(s), nil
}

func (h *Hash) WriteByte(b byte) error {
	_, err := h.WriteString(string([]byte{b}))
	return err
}

func (h *Hash) Sum64() uint64 {
	h.Seed()
	return finish(*sched.Read(&h.state))
}

func (h *Hash) Sum(b []byte) []byte { return binary.LittleEndian.AppendUint64(b, h.Sum64()) }

func (*Hash) Size() int      { return 8 }
func (*Hash) BlockSize() int { return blockSize }

func (h *Hash) Clone() (hash.Cloner, error) {
	clone := *h
	return &clone, nil
}
