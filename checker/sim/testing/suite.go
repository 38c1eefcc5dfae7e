package testing

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/internal/program"
	"lockstep/checker/sched"
	"lockstep/checker/testjob"
)

// suite runs one top-level test. Every run starts the packages afresh, so TestMain is a part of each.
type suite struct {
	program.Program
	tests    []InternalTest // the job's own, and those beside it
	parallel bool           // it has called Parallel
	testMain func(*M)
	filters  []*regexp.Regexp
	helpers  map[string]bool // functions
	skipped  []string        // tests, in any run

	// Of the run in progress:
	ran   bool
	undos []func()
}

// serving is the suite of this process.
var serving *suite

// Serve runs the test that the parent process asks for. testMain may be nil.
func Serve(tests []InternalTest, testMain func(*M)) {
	job := parent.connect()
	s := &suite{testMain: testMain, helpers: map[string]bool{}}
	for _, name := range append([]string{job.Name}, job.Beside...) {
		i := slices.IndexFunc(tests, func(test InternalTest) bool { return test.Name == name })
		if i < 0 {
			parent.answer(testjob.Result{Status: testjob.Error, Reason: "there is no test " + name})
		}
		s.tests = append(s.tests, tests[i])
	}
	for _, pattern := range job.Subtests {
		filter, err := regexp.Compile(pattern)
		if err != nil {
			parent.answer(testjob.Result{Status: testjob.Error, Reason: err.Error()})
		}
		s.filters = append(s.filters, filter)
	}
	serving, s.Main, s.Tidy = s, s.main, s.tidy
	result := s.Do(job, parent.pulse, func(result testjob.Result) {
		s.tidy()
		parent.answer(result)
	})
	if result.Parallel = s.parallel; result.Status != testjob.Skip {
		result.Skipped = s.skipped
	}
	parent.answer(result)
}

func (s *suite) main() {
	if flag.Lookup("test.v") == nil { // by which some code knows that it is being tested
		flag.Bool("test.v", false, "")
	}
	if m := new(M); s.testMain != nil {
		s.testMain(m)
	} else {
		m.Run()
	}
	Exit(0)
}

func (s *suite) tidy() {
	for _, undo := range slices.Backward(s.undos) {
		undo()
	}
	s.ran, s.undos = false, nil
	flag.CommandLine = flag.NewFlagSet(os.Args[0], flag.ExitOnError) // the next run defines its flags again
}

func (s *suite) skip(name, reason string) {
	if name == s.tests[0].Name {
		s.Skip(s.caller(), reason)
	}
	if !slices.Contains(s.skipped, name) {
		s.skipped = append(s.skipped, name)
	}
}

// M stands in for [testing.M].
type M struct{}

// Run gives 0, since a test that fails ends the run.
func (*M) Run() int {
	s := serving
	if !s.ran {
		flag.Parse()
		s.Begin()
		root := new(T)
		for _, test := range s.tests {
			(&T{common: common{suite: s, name: test.Name}, parent: root}).run(test.Name, test.F)
		}
		root.runChildren()
		s.End()
		s.ran = true
	}
	return 0
}

// Exit stands in for [os.Exit].
func Exit(code int) {
	switch s := serving; {
	case s == nil || !sched.Active():
		os.Exit(code)
	case sched.Running().Role != sched.Main:
		sched.Fail(failure.Panic, fmt.Sprintf("os.Exit(%d) is called during a test", code))
	case code != 0:
		s.Fail(failure.Site{}, fmt.Sprintf("TestMain exits with code %d.", code))
	case !s.ran:
		s.Skip(sched.Here(), "TestMain does not run the tests.")
	}
	serving.Exit()
}
