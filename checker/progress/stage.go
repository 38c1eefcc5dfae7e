package progress

import (
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// This file holds what the adversaries of a readers-writers lock know about its callers.

// shares reports whether op takes a lock for reading.
func (t *trial) shares(op history.Op) bool { return op.Method == t.readLock }

// stage is where a worker is in its round of taking the lock and releasing it.
type stage int

const (
	away     stage = iota // done, or about to ask for the lock as a writer
	writing               // anywhere from its first step in Lock to its last in Unlock
	entering              // as a reader
	reading
	leaving
)

func (c *contest) stageOf(worker int) stage {
	t, script := c.workers[worker], c.runner.Scenario().Threads[worker]
	at := t.Position()
	releases := at.Call%period != 0
	switch {
	case t.Done():
		return away
	case !c.shares(script[(at.Call-at.Call%period)%len(script)]):
		if releases || at.Step > 0 {
			return writing
		}
		return away
	case !releases:
		return entering
	case at.Step == 0:
		return reading
	default:
		return leaving
	}
}

func (c *contest) at(s stage) (threads []*sched.Thread) {
	for i, t := range c.workers {
		if c.stageOf(i) == s {
			threads = append(threads, t)
		}
	}
	return threads
}

// anyAt reports whether one of the workers from first on is at a stage.
func (c *contest) anyAt(s stage, first int) bool {
	for i := first; i < len(c.workers); i++ {
		if c.stageOf(i) == s {
			return true
		}
	}
	return false
}

// drawWorker gives one that can run and is at a wanted stage, if possible an awake one, or nil.
func (c *contest) drawWorker(wanted func(stage) bool) (drawn *sched.Thread) {
	for _, able := range []func(*sched.Thread) bool{(*sched.Thread).Awake, (*sched.Thread).Enabled} {
		candidates := 0
		for i, t := range c.workers {
			if able(t) && wanted(c.stageOf(i)) {
				if candidates++; c.draw(candidates) == 0 {
					drawn = t
				}
			}
		}
		if drawn != nil {
			break
		}
	}
	return drawn
}
