package program

import (
	"cmp"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/testjob"
)

// Search is one that a program makes itself, with runs of its own. With a token, it makes only that run.
type Search = func(seed uint64, effort float64, token string) (found *failure.Failure, runs int, err error)

// nested is what is known of the searches that a program has made.
type nested struct {
	job    testjob.Job
	passed map[string]int // how many runs each has made, by its name
	// The search that the job's token is for, and its own token.
	name, token string
}

// nestedFormat starts the token of a nested search; see [planFormat].
const nestedFormat = "\xff"

// begin reports whether the job is to replay a run of a nested search.
func (n *nested) begin(job testjob.Job) (replays bool) {
	n.job, n.passed = job, map[string]int{}
	data, _ := failure.ParseToken(job.Replay) // a bad one is refused as a plan
	text, replays := strings.CutPrefix(string(data), nestedFormat)
	if replays {
		n.name, n.token, _ = strings.Cut(text, "\n")
	}
	return replays
}

func (n *nested) runs() (sum int) {
	for _, runs := range n.passed {
		sum += runs
	}
	return sum
}

// Nest makes a search, unless one of that name has passed in an earlier run. Any other outcome is
// the program's too, and ends the process.
func (p *Program) Nest(name string, search Search) {
	n := &p.nested
	if _, known := n.passed[name]; known || n.job.Replay != "" && name != n.name {
		return
	}
	if len(p.remaining()) > 0 { // they would find the package variables reset
		p.watch.lost(testjob.Result{
			Status: testjob.Error, Site: sched.Here(),
			Reason: "It calls the checker while goroutines of its own are running. Wait for them first, or check in another test.",
		})
	}
	site := sched.Here()
	found, runs, err := search(n.job.Seed, n.job.Effort, n.token)
	switch n.passed[name] = runs; {
	case err != nil:
		p.watch.lost(testjob.Result{Status: testjob.Error, Site: site, Reason: failure.Sentence(err.Error())})
	case found != nil:
		found.Site, found.Replay = cmp.Or(found.Site, site), failure.Token([]byte(nestedFormat+name+"\n"+found.Replay))
		result := testjob.Result{Status: testjob.Fail, Schedules: n.runs(), Finding: found}
		if n.job.Replay == "" {
			result.Suspect = found.Replay
		}
		p.watch.lost(result)
	}
}
