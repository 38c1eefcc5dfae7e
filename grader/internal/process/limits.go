package process

import (
	"errors"
	"fmt"
	"os/exec"
	"time"
)

// Usage is what a running process has taken.
type Usage struct {
	CPU     time.Duration
	Memory  int64 // resident bytes
	Threads int   // known on Linux only
}

// Limits bound one process.
type Limits struct {
	Memory int64 // resident bytes
	CPU    time.Duration
	Wall   time.Duration
}

// CollectInTime is the setting with which a Go program's garbage does not count against the limit.
func (l Limits) CollectInTime() string { return fmt.Sprint("GOMEMLIMIT=", l.Memory*3/4) }

// MaxThreads is far more than Go's runtime starts on the largest machine.
const MaxThreads = 2000

// The limits that a process can exceed.
var (
	ErrMemory  = errors.New("memory limit exceeded")
	ErrCPU     = errors.New("CPU time limit exceeded")
	ErrWall    = errors.New("wall-clock limit exceeded")
	ErrThreads = errors.New("thread limit exceeded")
)

// Watch returns the first limit that a process exceeds, or nil once ended is closed. CPU time
// counts from the latest value on advanced.
func (l Limits) Watch(pid int, advanced, ended <-chan struct{}) error {
	return l.watch(func() []int { return []int{pid} }, advanced, ended)
}

func (l Limits) watch(pids func() []int, advanced, ended <-chan struct{}) error {
	ticker := time.NewTicker(measureInterval)
	defer ticker.Stop()
	var forgiven time.Duration
	// Counting ticks leaves out the time for which a laptop slept or the grader was suspended.
	for waited := time.Duration(0); waited <= l.Wall; waited += measureInterval {
		select {
		case <-ended:
			return nil
		case <-ticker.C:
		}
		for _, pid := range pids() {
			usage, _ := measure(pid) // without figures, the wall clock still ends it
			select {
			case <-advanced:
				forgiven = max(forgiven, usage.CPU)
			default:
			}
			switch {
			case usage.Memory > l.Memory:
				return ErrMemory
			case usage.CPU-forgiven > l.CPU:
				return ErrCPU
			case usage.Threads > MaxThreads:
				return ErrThreads
			}
		}
	}
	return ErrWall
}

// Run runs a [Command] to its end. The limits hold for it and for each of its children in turn.
func (l Limits) Run(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	pid := cmd.Process.Pid
	defer guard(pid)()
	ended, exceeded := make(chan struct{}), make(chan error, 1)
	go func() {
		const searchInterval = 200 * time.Millisecond // finding children costs more than measuring
		pids, searched := []int{pid}, time.Now()
		err := l.watch(func() []int {
			if time.Since(searched) >= searchInterval {
				pids, searched = append(children(pid), pid), time.Now()
			}
			return pids
		}, nil, ended)
		if err != nil {
			_ = cmd.Cancel() // it may have just ended
		}
		exceeded <- err
	}()
	err := cmd.Wait()
	close(ended)
	if limit := <-exceeded; limit != nil {
		return limit
	}
	return err
}
