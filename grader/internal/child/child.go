// Package child runs a built submission within limits, and speaks the protocol of package job
// with it. This is the only place where student code is started.
package child

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"lockstep/grader/internal/process"
	"lockstep/internal/job"
)

// Config says how a child is run.
type Config struct {
	Env    []string // all of its environment
	Memory int64    // resident bytes
	CPU    time.Duration
	Wall   time.Duration
}

// The limits that a child can exceed, as the Cause of a [Death].
var (
	ErrMemory = errors.New("memory limit exceeded")
	ErrCPU    = errors.New("CPU time limit exceeded")
	ErrWall   = errors.New("wall-clock limit exceeded")
)

const maxReplyBytes = 64 << 20

// Process is a running child. Its standard output is discarded.
type Process struct {
	caller  context.Context
	kill    context.CancelCauseFunc
	jobs    io.WriteCloser
	pipe    *os.File
	replies *bufio.Scanner
	stderr  headAndTail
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
	p := &Process{caller: ctx, pipe: pipe, replies: bufio.NewScanner(pipe), ended: make(chan struct{})}
	p.replies.Buffer(nil, maxReplyBytes)
	ctx, p.kill = context.WithCancelCause(ctx)

	cmd := process.Command(ctx, binary)
	cmd.Dir, cmd.Env, cmd.Stderr = filepath.Dir(binary), append([]string{"GOTRACEBACK=single"}, config.Env...), &p.stderr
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
	go p.watch(cmd.Process.Pid, config)
	go func() {
		err := cmd.Wait()
		if err == nil {
			err = errors.New("exit status 0")
		}
		p.kill(err) // an earlier cause stands
		p.cause = context.Cause(ctx)
		close(p.ended)
	}()
	return p, nil
}

func (p *Process) watch(pid int, config Config) {
	ticker := time.NewTicker(process.MeasureInterval)
	defer ticker.Stop()
	// Counting ticks leaves out the time for which a laptop slept or the grader was suspended.
	for waited := time.Duration(0); ; waited += process.MeasureInterval {
		select {
		case <-p.ended:
			return
		case <-ticker.C:
		}
		switch usage, _ := process.Measure(pid); { // without figures, the wall clock still ends it
		case usage.Memory > config.Memory:
			p.kill(ErrMemory)
		case usage.CPU > config.CPU:
			p.kill(ErrCPU)
		case waited > config.Wall:
			p.kill(ErrWall)
		}
	}
}

// Send hands the child a job. If the child is gone, the next Receive says why.
func (p *Process) Send(j job.Job) {
	if err := json.NewEncoder(p.jobs).Encode(j); err != nil {
		_ = p.jobs.Close() // so that a child that still lives does not wait for the job
	}
}

// Receive waits for the next reply. If the child ends first, the error is a [*Death].
func (p *Process) Receive() (reply job.Reply, err error) {
	if p.replies.Scan() {
		if err = json.Unmarshal(p.replies.Bytes(), &reply); err == nil {
			return reply, nil
		}
		p.kill(err)
	} else if err := p.replies.Err(); err != nil {
		p.kill(err)
	}
	<-p.ended
	if p.caller.Err() != nil {
		return job.Reply{}, context.Cause(p.caller)
	}
	return job.Reply{}, &Death{Cause: p.cause, Stderr: p.Stderr()}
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
