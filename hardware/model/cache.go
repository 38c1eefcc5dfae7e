package model

// coreSet has a bit for each core.
type coreSet uint64

// Line is 64 bytes of the solution's memory. Caches are unbounded, so a core loses a line only
// when another one writes to it.
type Line struct {
	// holders stands for the MESI state: the line is shared if there are several, and a lone one may
	// write without telling anybody.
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
func (l *Line) access(core, socket coreSet, write bool) (moved transfer) {
	switch {
	case write:
		moved.invalidated = l.holders &^ core
		moved.miss, moved.remote = l.holders != core, l.holders&^socket != 0
		l.holders, l.writers = core, l.writers|core
	case l.holders&core == 0:
		moved.miss, moved.remote = true, l.holders != 0 && l.holders&socket == 0
		l.holders |= core
	}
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
