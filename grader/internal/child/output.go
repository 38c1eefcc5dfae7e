package child

import "sync"

const (
	headBytes = 32 << 10
	tailBytes = 256 << 10 // enough for a crash with every goroutine's stack
)

// headAndTail keeps the beginning and the end of a stream.
type headAndTail struct {
	mu         sync.Mutex
	head, tail []byte
	cut        bool
	written    int
	flooded    func() // called past MaxOutput
}

func (h *headAndTail) Write(data []byte) (int, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.written += len(data); h.written > MaxOutput {
		h.flooded()
	}
	n := min(len(data), headBytes-len(h.head))
	h.head = append(h.head, data[:n]...)
	h.tail = append(h.tail, data[n:]...)
	if len(h.tail) > 2*tailBytes {
		h.tail, h.cut = append(h.tail[:0], h.tail[len(h.tail)-tailBytes:]...), true
	}
	return len(data), nil
}

func (h *headAndTail) String() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.cut {
		return string(h.head) + "\n…\n" + string(h.tail)
	}
	return string(h.head) + string(h.tail)
}
