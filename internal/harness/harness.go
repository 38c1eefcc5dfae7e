// Package harness is the main loop of a child: jobs in, verdicts out.
package harness

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"lockstep/internal/job"
)

// maxStackBytes leaves room for a retry by recursion that is made to lose a million times.
const maxStackBytes = 512 << 20

// Main serves jobs until standard input closes.
func Main(family Family) {
	if len(os.Args) != 2 {
		log.Fatal("this program is started by lockstep")
	}
	descriptor, err := strconv.Atoi(os.Args[1])
	if err != nil {
		log.Fatal("this program is started by lockstep")
	}
	debug.SetMaxStack(maxStackBytes)
	log.SetOutput(io.Discard)

	replies := json.NewEncoder(os.NewFile(uintptr(descriptor), "replies"))
	send := func(reply job.Reply) {
		if replies.Encode(reply) != nil {
			os.Exit(1)
		}
	}
	for j := range readJobs(os.Stdin) {
		send(serve(family, j, func(fraction float64) { send(job.Reply{Fraction: fraction}) }))
	}
}

// readJobs ends the process as soon as the parent is gone, even in the middle of a job.
func readJobs(in io.Reader) <-chan job.Job {
	jobs := make(chan job.Job, 16)
	go func() {
		for decoder := json.NewDecoder(in); ; {
			var j job.Job
			if decoder.Decode(&j) != nil {
				os.Exit(0)
			}
			jobs <- j
		}
	}()
	return jobs
}

func serve(family Family, j job.Job, progress func(float64)) (reply job.Reply) {
	defer func() {
		// The engines catch the student's panics, so this one is ours.
		if value := recover(); value != nil {
			reply = job.Reply{Error: fmt.Sprintf("the %s check crashed: %v\n%s", j.Check, value, debug.Stack())}
		}
	}()
	if j.Timing != nil {
		return serveTiming(family, j)
	}
	if j.Model != nil {
		return serveModel(family, j, progress)
	}
	began := time.Now()
	check, err := runCheck(family, j, progress)
	if err != nil {
		return job.Reply{Error: err.Error()}
	}
	check.Name, check.Seconds = j.Check, time.Since(began).Round(time.Millisecond).Seconds()
	return job.Reply{Check: &check}
}
