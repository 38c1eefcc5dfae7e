package memo

import "testing"

func TestASlowKeyHoldsUpNoOther(t *testing.T) {
	started, release, done := make(chan bool), make(chan bool), make(chan int)
	m := New(func(key string) int {
		if key == "slow" {
			close(started)
			<-release
		}
		return len(key)
	})
	go func() { done <- m.Get("slow") }()
	<-started
	m.Get("quick")
	close(release)
	<-done
}
