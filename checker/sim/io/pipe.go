// Package io stands in for the standard io's Pipe, which is made of channels.
package io

import (
	"cmp"
	"io"

	"lockstep/checker/sched"
	"lockstep/checker/sim"
	"lockstep/checker/sim/sync"
)

type pipe struct {
	writing sync.Mutex
	offers  chan []byte
	taken   chan int
	done    chan struct{}
	closing sync.Mutex // guards the errors
	// readerErr and writerErr are what each end was closed with.
	readerErr, writerErr error
}

// PipeReader stands in for [io.PipeReader].
type PipeReader struct{ p *pipe }

// PipeWriter stands in for [io.PipeWriter].
type PipeWriter struct{ p *pipe }

func Pipe() (*PipeReader, *PipeWriter) {
	p := sched.Made(&pipe{
		offers: sim.MadeOpaque(make(chan []byte), "pipe"),
		taken:  sim.MadeOpaque(make(chan int), "pipe.taken"),
		done:   sim.MadeOpaque(make(chan struct{}), "pipe.done"),
	}, "pipe")
	return &PipeReader{p}, &PipeWriter{p}
}

func (r *PipeReader) Read(data []byte) (n int, err error) {
	p := r.p
	offer := sim.From(p.offers).Case()
	if sim.Select(offer, sim.From(p.done).Case()) != 0 {
		return 0, p.why(&p.readerErr, &p.writerErr)
	}
	n = sim.Copy(data, offer.Value)
	sim.To(p.taken).Send(n)
	return n, nil
}

func (w *PipeWriter) Write(data []byte) (n int, err error) {
	p := w.p
	p.writing.Lock()
	defer p.writing.Unlock()
	for first := true; first || n < len(data); first = false {
		if sim.Select(sim.To(p.offers).Case(data[n:]), sim.From(p.done).Case()) != 0 {
			return n, p.why(&p.writerErr, &p.readerErr)
		}
		n += sim.From(p.taken).Receive()
	}
	return n, nil
}

func (r *PipeReader) Close() error { return r.CloseWithError(nil) }
func (w *PipeWriter) Close() error { return w.CloseWithError(nil) }

func (r *PipeReader) CloseWithError(err error) error {
	r.p.close(&r.p.readerErr, err, io.ErrClosedPipe)
	return nil
}

func (w *PipeWriter) CloseWithError(err error) error {
	w.p.close(&w.p.writerErr, err, io.EOF)
	return nil
}

func (p *pipe) close(own *error, err, otherwise error) {
	p.closing.Lock()
	defer p.closing.Unlock()
	wasOpen := p.readerErr == nil && p.writerErr == nil
	if *own = cmp.Or(*own, err, otherwise); wasOpen {
		sim.To(p.done).Close()
	}
}

// why is the error for one end of a closed pipe.
func (p *pipe) why(own, other *error) error {
	p.closing.Lock()
	defer p.closing.Unlock()
	if *own != nil {
		return io.ErrClosedPipe
	}
	return *other
}
