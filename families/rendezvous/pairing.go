package rendezvous

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/families/rule"
)

// pairing holds if each call that has returned overlaps a partner of its own.
type pairing struct {
	puts    map[int]int // calls, by item
	takers  map[int]int // of each Put that has one, by call
	orphans []int       // Puts that have returned, and whose items no Take has
	starts  []int       // of the Takes that are pending
}

func (p *pairing) breach(_ *history.Spec, h history.History) *history.Explanation {
	if breach := p.matchTakes(h); breach != nil {
		return breach
	}
	p.orphans, p.starts = p.orphans[:0], p.starts[:0]
	for i, c := range h.Calls {
		if _, taken := p.takers[i]; c.Method == put && !c.Pending() && !taken {
			p.orphans = append(p.orphans, i)
		} else if c.Method == take && c.Pending() {
			p.starts = append(p.starts, c.Start)
		}
	}
	slices.SortFunc(p.orphans, func(a, b int) int { return h.Calls[a].End - h.Calls[b].End })
	slices.Sort(p.starts)
	for rank, i := range p.orphans {
		if rank >= len(p.starts) || p.starts[rank] > h.Calls[i].End {
			message := fmt.Sprintf("Put(%d) returned, although no Take that had begun by then gets its item.", h.Calls[i].Args[0])
			return rule.Breach("Put does not wait", message, i)
		}
	}
	return nil
}

func (p *pairing) matchTakes(h history.History) *history.Explanation {
	if p.puts == nil {
		p.puts, p.takers = map[int]int{}, map[int]int{}
	}
	clear(p.puts)
	clear(p.takers)
	for i, c := range h.Calls {
		if c.Method == put {
			p.puts[c.Args[0]] = i
		}
	}
	for i, c := range h.Calls {
		if c.Method != take || c.Pending() {
			continue
		}
		item := c.Result.Value
		giver, offered := p.puts[item]
		rival, taken := p.takers[giver]
		switch {
		case !offered || c.Precedes(h.Calls[giver]):
			return rule.Breach("an item from nowhere", fmt.Sprintf("Take() returned %d, although no Put had offered that.", item), i)
		case taken:
			return rule.Breach("an item is taken twice", fmt.Sprintf("Two calls of Take returned %d, and only one Put had offered that.", item), i, rival)
		case h.Calls[giver].Precedes(c):
			return rule.Breach("Put does not wait", fmt.Sprintf("Put(%d) had returned before the Take that got its item began.", item), i, giver)
		}
		p.takers[giver] = i
	}
	return nil
}

// overdue lets calls wait only if all are of one kind, and none has been served.
func overdue(_ *history.Spec, h history.History) (string, bool) {
	puts, putting := rule.Tally(h, put)
	takes, taking := rule.Tally(h, take)
	if putting > 0 && taking > 0 {
		return "A Put and a Take are both waiting, so they had to meet. Looking for a partner and joining the line must count as one step.", true
	}
	var p pairing
	p.breach(nil, h)
	return "A call whose partner has returned has no reason to wait. Was it woken, and on its own Parker?", puts != takes || len(p.orphans) > 0
}
