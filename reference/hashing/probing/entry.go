package probing

// entry is what a slot holds: a version, a key and a state, in one word. The version rises with
// each attempt to insert, so a slow helper cannot take a later attempt for the one that it saw.
type entry uint64

type state uint64

const (
	empty     state = iota // anybody may claim the slot
	inserting              // a candidate for membership, which anybody may settle
	collided               // the candidate has lost, and only its owner may change the slot
	member
)

const stateBits, keyBits = 2, 31

func (e entry) state() state { return state(e % (1 << stateBits)) }
func (e entry) key() int     { return int(e >> stateBits % (1 << keyBits)) }

func (e entry) is(s state, key int) bool { return e.state() == s && e.key() == key }

func (e entry) with(s state) entry { return e>>stateBits<<stateBits | entry(s) }

// candidate is the attempt to insert key that follows e in its slot.
func (e entry) candidate(key int) entry {
	version := e>>(keyBits+stateBits) + 1
	return version<<(keyBits+stateBits) | entry(key)<<stateBits | entry(inserting)
}
