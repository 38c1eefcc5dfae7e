package similar

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// textbook is the striped set as a class writes it after a lecture. Each «a|b» is a choice, and the
// first is the likeliest.
const textbook = `package striped

import (
	"slices"
	"sync"
	"sync/atomic"
)

// Set is a hash set for any number of threads.
type Set struct {
	table [][]int
	locks []sync.«Mutex|RWMutex»
	size  atomic.Int64
}

// New returns an empty set with so many buckets at first.
func New(capacity int) *Set {
	«|if capacity < 2 { capacity = 2 }|if capacity <= 0 { panic("capacity") }»
	«s := &Set{table: make([][]int, capacity)}|s := new(Set); s.table = make([][]int, capacity)|s := &Set{}; for range capacity { s.table = append(s.table, nil) }»
	s.locks = slices.Grow(s.locks, capacity)[:«capacity|len(s.table)»]
	«|s.size.Store(0)|for i := range s.table { s.table[i] = []int{} }»
	return s
}

func (s *Set) acquire(key int) { «s.locks[key%len(s.locks)].Lock()|i := key % len(s.locks); s.locks[i].Lock()|s.locks[key&(len(s.locks)-1)].Lock()» }
func (s *Set) release(key int) { «s.locks[key%len(s.locks)].Unlock()|i := key % len(s.locks); s.locks[i].Unlock()|s.locks[key&(len(s.locks)-1)].Unlock()» }

func index(bucket []int, key int) int {
	«return slices.Index(bucket, key)|for i, k := range bucket { if k == key { return i } }; return -1|for i := 0; i < len(bucket); i++ { if bucket[i] == key { return i } }; return -1|i := len(bucket) - 1; for i >= 0 && bucket[i] != key { i-- }; return i»
}

// Add puts key into the set, and reports whether it was absent before.
func (s *Set) Add(key int) bool {
	s.acquire(key)
	«n := len(s.table); b := key % n|b := key % len(s.table); n := len(s.table)|n := len(s.table); b := key & (n - 1)»
	if «index(s.table[b], key) >= 0|index(s.table[b], key) != -1|slices.Contains(s.table[b], key)|i := index(s.table[b], key); i >= 0» {
		s.release(key)
		return false
	}
	«s.table[b] = append(s.table[b], key)|bucket := s.table[b]; s.table[b] = append(bucket, key)|s.table[b] = append([]int{key}, s.table[b]...)»
	«size := int(s.size.Add(1)); s.release(key)|s.size.Add(1); s.release(key); size := int(s.size.Load())|s.release(key); size := int(s.size.Add(1))»
	if «size/n > 4|size > 4*n|size > n*2|size >= n|float64(size)/float64(n) > 0.75» {
		s.resize(n)
	}
	return true
}

// Only one thread may resize, and nobody else may look meanwhile.
func (s *Set) resize(n int) {
	«for i := range s.locks { s.locks[i].Lock() }|for i := range s.locks { s.acquire(i) }»
	defer func() { «for i := range s.locks { s.locks[i].Unlock() }|for i := range s.locks { s.release(i) }|for i := len(s.locks) - 1; i >= 0; i-- { s.locks[i].Unlock() }» }()
	if «len(s.table) != n|n < len(s.table)» {
		return
	}
	«table := make([][]int, 2*n)|table := make([][]int, n*2)|m := 2 * n; table := make([][]int, m)|table := make([][]int, len(s.table)*2)|table := make([][]int, n<<1)»
	«for _, bucket := range s.table {|for i := range s.table { bucket := s.table[i]|old := s.table; for _, bucket := range old {»
		for «_, key := range bucket {|j := range bucket { key := bucket[j]»
			«b := key % len(table); table[b] = append(table[b], key)|table[key%len(table)] = append(table[key%len(table)], key)|b := key % (2 * n); table[b] = append(table[b], key)»
		}
	}
	s.table = table
}

// Remove takes key out of the set, and reports whether it was present before.
func (s *Set) Remove(key int) bool {
	s.acquire(key)
	defer s.release(key)
	«b := key % len(s.table)|b := key & (len(s.table) - 1)»
	i := index(s.table[b], key)
	if «i < 0|i == -1» {
		return false
	}
	«s.table[b] = append(s.table[b][:i], s.table[b][i+1:]...)|s.table[b] = slices.Delete(s.table[b], i, i+1)|last := len(s.table[b]) - 1; s.table[b][i] = s.table[b][last]; s.table[b] = s.table[b][:last]|bucket := s.table[b]; s.table[b] = append(bucket[:i], bucket[i+1:]...)»
	s.size.Add(-1)
	return true
}

// Contains reports whether key is in the set.
func (s *Set) Contains(key int) bool {
	s.acquire(key)
	«defer s.release(key); return index(s.table[key%len(s.table)], key) >= 0|defer s.release(key); b := key % len(s.table); return index(s.table[b], key) != -1|found := slices.Contains(s.table[key%len(s.table)], key); s.release(key); return found»
}
`

var choice = regexp.MustCompile(`«[^»]*»`)

// follower writes the textbook's solution with choices and names of their own.
func follower(random *rand.Rand) string {
	text := choice.ReplaceAllStringFunc(textbook, func(slot string) string {
		options, i := strings.Split(strings.Trim(slot, "«»"), "|"), 0
		for i < len(options)-1 && random.IntN(5) < 2 {
			i++
		}
		return options[i]
	})
	return strings.ReplaceAll(text, "bucket", fmt.Sprintf("bucket%d", random.Uint32()))
}
