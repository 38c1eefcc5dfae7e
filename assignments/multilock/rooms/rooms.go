// Package rooms lets any number of threads into one room, and keeps all other rooms empty meanwhile.
// The handout is ../README.md.
package rooms

// Rooms is for any number of threads.
type Rooms struct {
	// TODO: which room is open, how many are in it, and who waits for each of the others.
}

// New returns the empty rooms 0 to rooms-1.
func New(rooms int) *Rooms {
	panic("TODO: implement New (about 5 lines)")
}

// Enter sleeps until it is the room's turn.
func (r *Rooms) Enter(room int) {
	// Your room is open, and somebody waits for another. If you always walk in, when is their turn?
	panic("TODO: implement Enter (about 12 lines)")
}

// Exit leaves the room that the caller has entered.
func (r *Rooms) Exit(room int) {
	panic("TODO: implement Exit (about 13 lines)")
}
