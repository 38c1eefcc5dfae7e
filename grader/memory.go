package grader

import "golang.org/x/sync/semaphore"

// fitInto lowers the limits until all of the session's processes together stay within so many
// bytes. Code that runs away then meets a limit of ours, which gives a finding, before the system's.
func (s *Session) fitInto(memory int64) {
	s.cores, s.width, s.slots, s.cramped = 1, 1, semaphore.NewWeighted(1), true
	// The rest is for this process, the go command, and what a runaway takes between two looks.
	s.limits.Memory = min(s.limits.Memory, memory*2/3)
	s.tools.FitInto(memory * 2 / 3)
	// This process repeats what a rehearsal has done, and keeps the result while the child runs.
	s.rehearsalLimits.Memory = min(s.rehearsalLimits.Memory, memory/6)
}
