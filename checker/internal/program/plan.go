package program

import (
	"encoding/binary"
	"math"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// plan is all that decides one run.
type plan struct {
	Dice     uint32
	Patience int  // of the everyday clock, or 0 for the hostile one
	Hold     int  // see [search.Director]
	Stall    int  // steps without a change, after which the threads seem to wait for something
	Lead     int  // steps, for which a thread goes on until it blocks, even if it seems to spin
	Busy     bool // see [sched.Options]; only a race then counts
	Short    bool // the sleeps and timers of the code under test take no time; a leak then does not count
	Turns    []search.Turn
	// Witness is a run that leaves fewer goroutines behind, and so shows those of this one to be leaks.
	Witness *plan
}

// recorded is the plan that repeats the latest run.
func (p *Program) recorded() *plan {
	made := *p.plan
	made.Turns = slices.Clone(p.director.Turns())
	if !p.run.Drew() {
		made.Dice = 0
	}
	return &made
}

// One of these starts a token. The second has room for Lead and the flags, which few plans need.
const planFormat, variedFormat = 1, 2

const busyFlag, shortFlag = 1, 2

func (pl *plan) varied() bool {
	return pl != nil && (pl.Lead > 0 || pl.Busy || pl.Short || pl.Witness.varied())
}

func (pl *plan) token() string {
	data := []byte{planFormat}
	if pl.varied() {
		data[0] = variedFormat
	}
	put := func(numbers ...int) {
		for _, n := range numbers {
			data = binary.AppendUvarint(data, uint64(n))
		}
	}
	for ; pl != nil; pl = pl.Witness {
		put(int(pl.Dice), pl.Patience, pl.Hold, pl.Stall)
		if data[0] == variedFormat {
			put(pl.Lead, map[bool]int{true: busyFlag}[pl.Busy]|map[bool]int{true: shortFlag}[pl.Short])
		}
		put(len(pl.Turns))
		for _, turn := range pl.Turns {
			put(int(turn.Thread), turn.Until.Step)
		}
	}
	return failure.Token(data)
}

func parsePlan(token string) (*plan, error) {
	data, err := failure.ParseToken(token)
	if err != nil || len(data) == 0 || data[0] != planFormat && data[0] != variedFormat {
		return nil, failure.ErrBadToken
	}
	format, data := data[0], data[1:]
	get := func() int {
		n, length := binary.Uvarint(data)
		if length <= 0 || n > math.MaxInt32 {
			err, data = failure.ErrBadToken, nil
			return 0
		}
		data = data[length:]
		return int(n)
	}
	read := func() *plan {
		pl := &plan{Dice: uint32(get()), Patience: get(), Hold: get(), Stall: get()}
		if format == variedFormat {
			lead, flags := get(), get()
			pl.Lead, pl.Busy, pl.Short = lead, flags&busyFlag != 0, flags&shortFlag != 0
		}
		for turns := get(); turns > 0 && err == nil; turns-- {
			pl.Turns = append(pl.Turns, search.Turn{Thread: sched.ThreadID(get()), Until: sched.Position{Step: get()}})
		}
		return pl
	}
	pl := read()
	if len(data) > 0 {
		pl.Witness = read()
	}
	if len(data) > 0 {
		err = failure.ErrBadToken
	}
	return pl, err
}
