package harness

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
	"strconv"

	"lockstep/grader/job"
)

// maxStackBytes leaves room for a retry by recursion that is made to lose a million times.
const maxStackBytes = 512 << 20

// exitBroken tells our own exits from the student's, which have the codes 0 and 1.
const exitBroken = 3

// connection is the child's end of the protocol of package job.
type connection struct {
	jobs    chan job.Job
	replies io.Writer
	seal    string
}

var parent connection

// Connect takes the seal and the first job from standard input. Every package of a submission is
// made to import one whose init calls it, so student code never runs before.
func Connect() {
	debug.SetMaxStack(maxStackBytes)
	log.SetOutput(io.Discard)
	descriptor, err := strconv.Atoi(os.Args[len(os.Args)-1])
	if err != nil {
		giveUp("this program is started by lockstep")
	}
	parent = connection{jobs: make(chan job.Job, 16), replies: os.NewFile(uintptr(descriptor), "replies")}
	input := json.NewDecoder(os.Stdin)
	parent.seal = read[string](input)
	parent.jobs <- read[job.Job](input)
	go func() {
		for {
			parent.jobs <- read[job.Job](input)
		}
	}()
}

// read ends the process as soon as the parent is gone, even in the middle of a job.
func read[T any](input *json.Decoder) (value T) {
	if err := input.Decode(&value); err != nil {
		giveUp("cannot read a job: " + err.Error())
	}
	return value
}

func (c connection) send(reply job.Reply) {
	text, err := json.Marshal(reply)
	if err == nil {
		_, err = fmt.Fprintf(c.replies, "%s%s\n", c.seal, text)
	}
	if err != nil {
		giveUp("cannot send a reply: " + err.Error())
	}
}

func giveUp(reason string) {
	fmt.Fprintln(os.Stderr, reason)
	os.Exit(exitBroken)
}
