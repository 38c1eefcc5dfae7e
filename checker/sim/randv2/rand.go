// Package randv2 stands in for the top-level functions of math/rand/v2, and for its seeded sources.
package randv2

import (
	"math/rand/v2"
	"strconv"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
)

var global = rand.New(sim.Dice{})

func Int() int       { return int(sim.RandomBits(strconv.IntSize - 1)) }
func Int32() int32   { return int32(sim.RandomBits(31)) }
func Int64() int64   { return int64(sim.RandomBits(63)) }
func Uint() uint     { return uint(sim.RandomBits(strconv.IntSize)) }
func Uint32() uint32 { return uint32(sim.RandomBits(32)) }
func Uint64() uint64 { return sim.RandomBits(64) }

func N[Int sim.Integer](n Int) Int { return sim.RandomBelow(n, "N") }
func IntN(n int) int               { return sim.RandomBelow(n, "IntN") }
func Int32N(n int32) int32         { return sim.RandomBelow(n, "Int32N") }
func Int64N(n int64) int64         { return sim.RandomBelow(n, "Int64N") }
func UintN(n uint) uint            { return sim.RandomBelow(n, "UintN") }
func Uint32N(n uint32) uint32      { return sim.RandomBelow(n, "Uint32N") }
func Uint64N(n uint64) uint64      { return sim.RandomBelow(n, "Uint64N") }

func Float32() float32     { return float32(sim.RandomFraction(24)) }
func Float64() float64     { return sim.RandomFraction(53) }
func ExpFloat64() float64  { return global.ExpFloat64() }
func NormFloat64() float64 { return global.NormFloat64() }

func Perm(n int) []int                   { return sched.MadeSlice(global.Perm(n), "") }
func Shuffle(n int, swap func(i, j int)) { global.Shuffle(n, swap) }
