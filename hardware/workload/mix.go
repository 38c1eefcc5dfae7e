package workload

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Mix has every thread add, remove and look up random keys of a set. In the end a key must be
// present exactly if it was added once more than it was removed.
type Mix struct {
	Name                  string
	Add, Remove, Contains history.Method
	Adds, Removes         int // in percent; the rest are lookups
	Keys                  int // keys run from 0 to Keys-1

	scattered bool
}

// Workload makes the workload that m describes. Its size is the number of keys.
func (m Mix) Workload() Workload {
	return Workload{Name: m.Name, Size: func(int) int { return m.Keys }, Begin: m.begin, WithKeys: m.withKeys}
}

func (m Mix) withKeys(keys int) Workload {
	const leastCapacity = 2
	m.Keys, m.scattered = keys, true
	w := m.Workload()
	w.Size = func(int) int { return leastCapacity }
	return w
}

// args gives the arguments of a call on the i-th key.
func (m *Mix) args(i int) history.Args {
	if !m.scattered {
		return history.Args{i}
	}
	return history.Args{Scatter(i)}
}

// Scatter gives the i-th of a row of distinct keys, below 2³¹, that look random.
func Scatter(i int) int {
	// Each of these steps permutes the numbers of 31 bits, so no two keys collide.
	const mask = 1<<31 - 1
	x := uint32(i) * 0x2545f491 & mask
	x = (x ^ x>>15) * 0x6c8e9cf5 & mask
	return int(x ^ x>>16)
}

func (m Mix) begin(object checker.Instance, threads int, r *rand.Rand) Run {
	clients := make([]client, threads)
	run := Run{Audit: func(object checker.Instance) error { return m.audit(object, clients) }}
	for id := range clients {
		// The spare capacity is padding.
		net := make([]int, m.Keys, m.Keys+len(padding{}))
		clients[id] = client{Mix: m, id: id, dice: *rand.NewPCG(r.Uint64(), r.Uint64()), net: net}
		run.Rounds = append(run.Rounds, clients[id].round)
	}
	// Start as full as the mix keeps the set, so that a short run measures what a long one would.
	for _, key := range r.Perm(m.Keys)[:m.Keys*m.Adds/(m.Adds+m.Removes)] {
		clients[0].update(object, m.Add, key, +1)
	}
	return run
}

type client struct {
	_ padding
	Mix
	id   int
	dice rand.PCG
	net  []int // by key: successful adds less successful removes
}

func (c *client) round(core Core) int {
	key := below(&c.dice, c.Keys)
	switch percent := below(&c.dice, 100); {
	case percent < c.Adds:
		c.update(core.Call, c.Add, key, +1)
	case percent < c.Adds+c.Removes:
		c.update(core.Call, c.Remove, key, -1)
	default:
		core.Call(history.Op{Thread: c.id, Method: c.Contains, Args: c.args(key)})
	}
	return 1
}

func (c *client) update(object checker.Instance, method history.Method, key, change int) {
	if object(history.Op{Thread: c.id, Method: method, Args: c.args(key)}).OK {
		c.net[key] += change
	}
}

func (m Mix) audit(object checker.Instance, clients []client) error {
	for key := range m.Keys {
		net := 0
		for i := range clients {
			net += clients[i].net[key]
		}
		present := object(history.Op{Method: m.Contains, Args: m.args(key)}).OK
		if (present && net != 1) || (!present && net != 0) {
			return fmt.Errorf("the successful adds of key %d less its successful removes come to %d, yet looking it up gives %t",
				m.args(key)[0], net, present)
		}
	}
	return nil
}
