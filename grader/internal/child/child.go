// Package child runs a built submission within limits, and speaks the protocol of package job
// with it. This is the only place where student code is started.
package child

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"

	"lockstep/grader/internal/process"
	"lockstep/grader/internal/sandbox"
	"lockstep/grader/job"
)

// Config says how a child is run.
type Config struct {
	process.Limits
	Env     []string // all of its environment
	Sandbox bool
	Folder  string // optional: where it starts, and the only files that the sandbox lets it use
}

// Causes of a [Death], beside the limits of package process.
var (
	ErrOutput = errors.New("output limit exceeded")
	ErrForged = errors.New("a reply did not come from the harness")
)

// MaxOutput bounds what a child writes to standard error, in bytes.
const MaxOutput = 64 << 20

const maxReplyBytes = 64 << 20

// Process is a running child. Its standard output is discarded.
type Process struct {
	caller  context.Context
	kill    context.CancelCauseFunc
	jobs    io.WriteCloser
	pipe    *os.File
	replies *bufio.Scanner
	seal    string
	stderr  headAndTail
	pulses  chan struct{} // each renews its CPU time
	ended   chan struct{}
	cause   error // why it ended; set before ended is closed
}

// Start runs a child until it ends, exceeds a limit, ctx is cancelled or Close is called.
func Start(ctx context.Context, binary string, config Config) (*Process, error) {
	pipe, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	p := &Process{caller: ctx, pipe: pipe, replies: bufio.NewScanner(pipe), seal: rand.Text(), pulses: make(chan struct{}, 1), ended: make(chan struct{})}
	p.replies.Buffer(nil, maxReplyBytes)
	ctx, p.kill = context.WithCancelCause(ctx)
	p.stderr.flooded = func() { p.kill(ErrOutput) }

	cmd := process.Command(ctx, binary)
	if config.Sandbox {
		cmd = sandbox.Command(ctx, binary, config.Folder, max(config.CPU, config.Wall))
	}
	cmd.Dir, cmd.Env, cmd.Stderr = cmp.Or(config.Folder, filepath.Dir(binary)), append([]string{"GOTRACEBACK=single"}, config.Env...), &p.stderr
	descriptor, err := process.Inherit(cmd, childsEnd)
	cmd.Args = append(cmd.Args, descriptor)
	if err == nil {
		p.jobs, err = cmd.StdinPipe()
	}
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		p.kill(err)
		return nil, errors.Join(err, pipe.Close())
	}
	_ = json.NewEncoder(p.jobs).Encode(p.seal) // if the child is gone, Receive says why
	go func() { p.kill(config.Watch(cmd.Process.Pid, p.pulses, p.ended)) }()
	go func() {
		err := cmd.Wait()
		if err == nil {
			err = errExited
		}
		p.kill(err) // an earlier cause stands
		p.cause = context.Cause(ctx)
		close(p.ended)
	}()
	return p, nil
}

// Send hands the child a job. If the child is gone, the next Receive says why.
func (p *Process) Send(j job.Job) {
	if err := json.NewEncoder(p.jobs).Encode(j); err != nil {
		_ = p.jobs.Close() // so that a child that still lives does not wait for the job
	}
}

// Receive waits for the next reply. If the child ends first, the error is a [*Death].
func (p *Process) Receive() (job.Reply, error) {
	reply, err := p.next()
	if err == nil {
		return reply, nil
	}
	if !errors.Is(err, io.EOF) {
		p.kill(err)
	}
	<-p.ended
	if p.caller.Err() != nil {
		return job.Reply{}, context.Cause(p.caller)
	}
	if !errors.Is(err, ErrForged) { // a forger may well have exited first
		err = p.cause
	}
	return job.Reply{}, &Death{Cause: err, Stderr: p.Stderr()}
}

func (p *Process) next() (reply job.Reply, err error) {
	for p.replies.Scan() {
		text, sealed := bytes.CutPrefix(p.replies.Bytes(), []byte(p.seal))
		if !sealed {
			return reply, ErrForged
		}
		if string(text) != job.Pulse {
			err = json.Unmarshal(text, &reply)
			return reply, err
		}
		select {
		case p.pulses <- struct{}{}:
		default:
		}
	}
	return reply, cmp.Or(p.replies.Err(), io.EOF)
}

// Stderr gives the beginning and the end of what the child has written to standard error. It is
// complete after Close.
func (p *Process) Stderr() string { return p.stderr.String() }

// Close ends the child and waits until it is gone.
func (p *Process) Close() {
	p.kill(nil)
	<-p.ended
	_ = p.pipe.Close() // it was only read
}
