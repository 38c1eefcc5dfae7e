package model

// state is what the caches that hold a line may do with it. It is invalid in all the others.
type state uint8

const (
	invalid   state = iota // no cache holds it
	shared                 // any number of caches, for reading
	exclusive              // one cache, which may write without telling anybody
	modified               // one cache, which has written
)

// coreSet has a bit for each core.
type coreSet uint64

// Line is 64 bytes of the solution's memory. Caches are unbounded, so a core loses a line only
// when another one writes to it.
type Line struct {
	state   state
	holders coreSet
	writers coreSet // all that have ever written it
	busy    int64   // until when earlier misses occupy it
	// registers has, for every eight bytes, the cores whose current call has read them as a plain
	// value that is still good.
	registers [LineBytes / registerBytes]coreSet
}

// transfer is what one access did to the caches.
type transfer struct {
	miss, remote bool
	invalidated  coreSet
}

// access applies the MESI protocol. The socket is the set of cores that share one with core.
func (l *Line) access(core, socket coreSet, write bool) transfer {
	if write {
		return l.write(core, socket)
	}
	return l.read(core, socket)
}

func (l *Line) read(core, socket coreSet) transfer {
	if l.holders&core != 0 {
		return transfer{}
	}
	moved := transfer{miss: true, remote: l.state != invalid && l.holders&socket == 0}
	if l.state == invalid {
		l.state = exclusive
	} else {
		l.state = shared
	}
	l.holders |= core
	return moved
}

func (l *Line) write(core, socket coreSet) transfer {
	moved := transfer{
		miss:        l.holders != core || l.state == shared,
		remote:      l.holders&^socket != 0,
		invalidated: l.holders &^ core,
	}
	l.state, l.holders, l.writers = modified, core, l.writers|core
	return moved
}

func (t transfer) nanos() int64 {
	switch {
	case t.remote:
		return remoteNanos
	case t.miss:
		return missNanos
	default:
		return hitNanos
	}
}

// interconnect carries the misses. Those to different lines overlap, and those to one line queue up.
type interconnect struct {
	jammed int64 // until when an overflowing queue blocks it
}

// serve returns the time at which a miss that is issued now has its answer.
func (i *interconnect) serve(l *Line, now, nanos int64) int64 {
	start := max(now, l.busy, i.jammed)
	l.busy = start + nanos
	i.jammed = max(i.jammed, start-queueRoom*nanos)
	return l.busy
}
