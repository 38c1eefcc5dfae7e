package testing

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"

	"lockstep/checker/testjob"
)

// connection is this end of the protocol of the grader's package job: a seal and a job come on standard
// input, and sealed lines go to the descriptor that the last argument names.
type connection struct {
	replies io.Writer
	seal    string
}

var parent connection

// message is both a job and its reply.
type message[T any] struct {
	Test T `json:"test"`
}

// exitBroken tells our own exits from a test's.
const exitBroken = 3

func (c *connection) connect() testjob.Job {
	var job message[testjob.Job]
	input := json.NewDecoder(os.Stdin)
	descriptor, err := strconv.Atoi(os.Args[len(os.Args)-1])
	if err != nil || input.Decode(&c.seal) != nil || input.Decode(&job) != nil {
		fmt.Fprintln(os.Stderr, "this program is started by lockstep")
		os.Exit(exitBroken)
	}
	c.replies, os.Args = os.NewFile(uintptr(descriptor), "replies"), os.Args[:1]
	lifeline := os.Stdin
	go func() {
		_, _ = io.Copy(io.Discard, lifeline) // however it ends, the parent is gone
		os.Exit(exitBroken)
	}()
	if empty, err := os.Open(os.DevNull); err == nil {
		os.Stdin = empty // as under go test
	}
	// The scheduler's state has no locks, and a watch on it, or a goroutine of the library's, may look.
	runtime.GOMAXPROCS(1)
	return job.Test
}

func (c *connection) pulse() { fmt.Fprintf(c.replies, "%spulse\n", c.seal) }

// answer ends the process.
func (c *connection) answer(result testjob.Result) {
	text, err := json.Marshal(message[testjob.Result]{result})
	if err == nil {
		_, err = fmt.Fprintf(c.replies, "%s%s\n", c.seal, text)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot send a reply:", err)
		os.Exit(exitBroken)
	}
	os.Exit(0)
}
