package sched

// Outside calls f outside the run in progress, so that f can make runs of its own, and reports to it
// whether there is one. No other thread takes a step meanwhile. Each of f's runs resets the package
// variables, which the outer run then finds as the last one has left them.
func Outside(f func(inRun bool)) {
	run, thread, wasChecking := current, running, checking
	defer func() { current, running, checking = run, thread, wasChecking }()
	current, running, checking = nil, nil, false
	f(run != nil)
}
