package everyday_test

import (
	"expvar"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

func TestOneGoroutine(t *testing.T) {
	t.Run("skips", func(t *testing.T) { t.Skip("not today"); t.Fatal("goes on") })
	t.Run("names", func(t *testing.T) {
		t.Run("a b", func(t *testing.T) {
			if t.Name() != "TestOneGoroutine/names/a_b" {
				t.Fatal(t.Name())
			}
		})
	})
}

func TestOrderOfParallelSubtestsAndCleanups(t *testing.T) {
	var mu sync.Mutex
	var events []string
	note := func(event string) { mu.Lock(); events = append(events, event); mu.Unlock() }
	t.Run("group", func(t *testing.T) {
		t.Cleanup(func() { note("first cleanup") })
		t.Cleanup(func() { note(t.Context().Err().Error()) })
		for range 2 {
			t.Run("", func(t *testing.T) { t.Parallel(); note("subtest") })
		}
		note("body")
	})
	if want := []string{"body", "subtest", "subtest", "context canceled", "first cleanup"}; !slices.Equal(events, want) {
		t.Fatal(events)
	}
}

func TestTempDirAndSetenvStartAfresh(t *testing.T) {
	if os.Getenv("EVERYDAY") != "" {
		t.Fatal("it is still set")
	}
	t.Setenv("EVERYDAY", "1")
	dir, made := filepath.Join(t.TempDir(), "new"), make(chan error)
	go func() { made <- os.Mkdir(dir, 0o700) }()
	if err := <-made; err != nil {
		t.Fatal(err)
	}
}

func TestStateInTheStandardLibrary(t *testing.T) {
	counter := expvar.NewInt("counter") // a second time, this panics
	var wg sync.WaitGroup
	wg.Go(func() { counter.Add(1) })
	wg.Wait()
}
