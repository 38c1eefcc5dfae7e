package memo

import (
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestGetComputesTheValue(t *testing.T) {
	keys, err := os.ReadFile("testdata/keys.txt")
	if err != nil {
		t.Fatal(err)
	}
	m := New(func(key string) int { return len(key) })
	for _, key := range strings.Fields(string(keys)) {
		if got := m.Get(key); got != len(key) {
			t.Errorf("Get(%q) = %d, want %d", key, got, len(key))
		}
	}
}

func TestEachKeyIsComputedOnce(t *testing.T) {
	var calls atomic.Int32
	m := New(func(string) int { return int(calls.Add(1)) })
	var callers sync.WaitGroup
	for range 3 {
		callers.Go(func() {
			if got := m.Get("key"); got != 1 {
				t.Errorf("Get returned %d, but the first call of compute returned 1", got)
			}
		})
	}
	callers.Wait()
}
