//go:build !unix

package timed

import "time"

var started = time.Now()

// cpuTime is the time on the wall, since Windows counts a process's own in ticks longer than a slice.
func cpuTime() time.Duration { return time.Since(started) }
