package same

import (
	"cmp"
	"container/heap"
	linked "container/list"
	"hash/maphash"
	"maps"
	"math"
	"math/rand"
	rand2 "math/rand/v2"
	"slices"
	"sort"
)

func (Cases) Maps() string {
	type key struct {
		n *node
		v any
	}
	a, b := &node{key: 1}, &node{key: 2}
	m := map[key][]int{{a, 1}: {1}, {b, nil}: nil}
	m[key{a, "x"}] = append(m[key{a, "x"}], 2)
	m[key{a, 1}][0]++
	sum, visits := 0, 0
	for k, v := range m {
		sum += k.n.key + len(v)
	}
	for k := range m {
		visits++
		clear(m)
		_, _ = m[k]
	}
	nans := map[float64]int{math.NaN(): 1}
	nans[math.NaN()] = 2
	for _, v := range nans {
		sum += 100 * v
	}
	var none map[*node]int
	for range none {
	}
	delete(none, nil)
	return list(sum, visits, len(m), none[nil], caught(func() { none[a]++ }), caught(func() { map[any]int{}[[]int{}] = 1 }))
}

func (Cases) PackageMaps() string {
	m := maps.Collect(slices.All([]string{"a", "b", "c"}))
	clone := maps.Clone(m)
	maps.DeleteFunc(clone, func(k int, _ string) bool { return k == 1 })
	equal := maps.Equal(m, clone)
	maps.Copy(clone, map[int]string{1: "B"})
	maps.Insert(m, maps.All(clone))
	return list(slices.Sorted(maps.Keys(m)), slices.Sorted(maps.Values(m)), equal,
		maps.EqualFunc(m, clone, func(a, b string) bool { return a == b }), maps.Clone(map[int]int(nil)) == nil)
}

func (Cases) PackageSlices() string {
	fresh := func() []int { return append(make([]int, 0, 8), 3, 1, 1, 4, 2) }
	odd := func(v int) bool { return v%2 == 1 }
	sorted, reversed, deleted := fresh(), fresh(), fresh()
	slices.SortFunc(sorted, cmp.Compare)
	slices.Reverse(reversed)
	at, found := slices.BinarySearch(sorted, 3)
	var backward []int
	for i, v := range slices.Backward(fresh()) {
		backward = append(backward, i*v)
	}
	return list(sorted, reversed, at, found, backward, slices.DeleteFunc(deleted, odd), deleted, slices.Compact(fresh()),
		slices.Insert(fresh(), 1, 7, 8), slices.Insert(fresh(), 5, 6, 7, 8, 9), slices.Delete(fresh(), 1, 3),
		slices.Replace(fresh(), 0, 1, 9), slices.Index(fresh(), 4), slices.ContainsFunc(fresh(), odd),
		slices.Compare(fresh(), sorted), slices.IsSorted(sorted), slices.Max(fresh()), slices.Min(fresh()),
		slices.Concat(sorted, reversed), slices.Repeat([]int{1}, 2), len(slices.Grow(fresh(), 20)),
		slices.Collect(slices.Values(slices.Clone(sorted))), slices.Collect(slices.Chunk(sorted, 2)),
		slices.DeleteFunc([]int(nil), odd) == nil, caught(func() { _ = slices.Delete(fresh(), 4, 6) }) != nil)
}

type intHeap struct{ sort.IntSlice }

func (h *intHeap) Push(v any) { h.IntSlice = append(h.IntSlice, v.(int)) }

func (h *intHeap) Pop() (v any) {
	v, h.IntSlice = h.IntSlice[h.Len()-1], h.IntSlice[:h.Len()-1]
	return v
}

func (Cases) PackageSort() string {
	numbers, words, h := []int{3, 1, 2}, []string{"bb", "a", "cc"}, &intHeap{}
	sort.Ints(numbers)
	sort.SliceStable(words, func(i, j int) bool { return len(words[i]) > len(words[j]) })
	heap.Push(h, 2)
	heap.Push(h, 1)
	return list(numbers, words, sort.SearchInts(numbers, 2), sort.StringsAreSorted(words), heap.Pop(h))
}

func (Cases) PackageList() string {
	var l linked.List
	other := linked.New()
	other.InsertAfter(3, other.PushFront(2))
	l.PushBack(1)
	l.PushBackList(other)
	l.MoveToFront(l.Back())
	return list(l.Remove(l.Front()), l.Front().Next().Value, l.Len(), other.Init().Len())
}

func (Cases) SeededGeneratorsAreTheRealOnes() string {
	old, pcg := rand.New(rand.NewSource(7)), rand2.New(rand2.NewPCG(1, 2))
	first := old.Uint64()
	old.Seed(8)
	return list(first, old.Intn(100), pcg.IntN(100), rand2.New(rand2.NewChaCha8([32]byte{})).Float64(),
		caught(func() { rand.Intn(0) }), caught(func() { rand2.N(0) }))
}

func (Cases) HashesAgree() string {
	seed, n := maphash.MakeSeed(), &node{}
	var h maphash.Hash
	h.SetSeed(seed)
	h.WriteString("a")
	h.WriteByte('b')
	return list(h.Sum64() == maphash.String(seed, "ab"), h.Sum64() == maphash.Bytes(seed, []byte("ba")),
		maphash.Comparable(seed, n) == maphash.Comparable(seed, n), maphash.Comparable(seed, 1) == maphash.Comparable(seed, 2))
}
