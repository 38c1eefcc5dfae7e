package scaling

import (
	"fmt"
	"math"
	"slices"
)

// No curve may hide another, and no value may move. So markers that would overlap step aside within
// their column, and lines that would overlap take turns, in stripes.

const (
	markerSize = 22
	lineWidth  = 4
	stripe     = 16 // its length, where there is room
)

// spread sets overlapping marks of one column side by side, in the order of their curves, and shrinks
// them if they need more than the width. It reports whether any moved.
func spread(column []*mark, width px) (moved bool) {
	reach := func(m *mark) (top, bottom px) { return min(m.High, m.Y-markerSize/2), max(m.Low, m.Y+markerSize/2) }
	for _, crowd := range connected(column, func(a, b *mark) bool {
		aTop, aBottom := reach(a)
		bTop, bBottom := reach(b)
		return aTop < bBottom && bTop < aBottom
	}) {
		step := min(markerSize, width/px(len(crowd)))
		for i, m := range crowd {
			m.X += step * (px(i) - px(len(crowd)-1)/2)
			m.Scale = step / markerSize
		}
		moved = moved || len(crowd) > 1
	}
	return moved
}

// interleave stripes the segments that run together, so that each shows where the others do not.
// It reports whether there were any.
func interleave(segments []*segment) (striped bool) {
	for _, bundle := range connected(segments, func(a, b *segment) bool { return a.runsAlong(b) || b.runsAlong(a) }) {
		if len(bundle) == 1 {
			continue
		}
		striped = true
		turns, length := px(len(bundle)), px(stripe)
		for _, s := range bundle {
			length = min(length, s.length()/(2*turns))
		}
		for i, s := range bundle {
			start, _ := bundle[0].locate(s.From)
			s.Dashes = fmt.Sprint(length, " ", length*(turns-1))
			s.Phase = start - length*px(i)
		}
	}
	return striped
}

func (s *segment) length() px {
	return px(math.Hypot(float64(s.To.X-s.From.X), float64(s.To.Y-s.From.Y)))
}

// locate says how far along the segment a spot lies, and how far to either side.
func (s *segment) locate(at spot) (along, aside px) {
	dx, dy := (s.To.X-s.From.X)/s.length(), (s.To.Y-s.From.Y)/s.length()
	x, y := at.X-s.From.X, at.Y-s.From.Y
	return x*dx + y*dy, max(x*dy-y*dx, y*dx-x*dy)
}

// runsAlong reports whether s has its middle beside the other, and never comes well clear of it.
func (s *segment) runsAlong(other *segment) bool {
	start, startAside := other.locate(s.From)
	end, endAside := other.locate(s.To)
	middle := (start + end) / 2
	return 0 < middle && middle < other.length() && max(startAside, endAside) < 1.5*lineWidth
}

// connected groups the items that touch, directly or through others. Each group keeps their order.
func connected[T any](items []T, touch func(a, b T) bool) [][]T {
	leader := make([]int, len(items))
	for i := range items {
		leader[i] = i
		for j := range i {
			if old := leader[j]; old != i && touch(items[i], items[j]) {
				for k := range i {
					if leader[k] == old {
						leader[k] = i
					}
				}
			}
		}
	}
	groups := make([][]T, len(items))
	for i, item := range items {
		groups[leader[i]] = append(groups[leader[i]], item)
	}
	return slices.DeleteFunc(groups, func(group []T) bool { return group == nil })
}
