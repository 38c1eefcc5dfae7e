package kit

// The base registers start at their type's zero value. T must hold no pointers (so no strings,
// slices or maps); structs and arrays are fine. A base register orders no other memory, so all
// that threads share must lie in registers.
//
// In your own tests they all happen to be atomic. Under `lockstep check` each is as weak as its
// definition allows, and a reader or writer too many breaks the rules. Use inside New binds nobody.

// SafeSRSW is a safe register for one reader and one writer. A Read that overlaps a Write may
// return any value of the type, even if the Write changes nothing.
type SafeSRSW[T any] struct{ cell Cell[T] }

// Read returns the value.
func (r *SafeSRSW[T]) Read() T { return r.cell.Load() }

// Write sets the value.
func (r *SafeSRSW[T]) Write(value T) { r.cell.Store(value) }

// SafeBoolMRSW is a safe Boolean register for many readers and one writer. A Read that overlaps
// a Write may return true or false, even if the Write changes nothing.
type SafeBoolMRSW struct{ cell Cell[bool] }

// Read returns the value.
func (r *SafeBoolMRSW) Read() bool { return r.cell.Load() }

// Write sets the value.
func (r *SafeBoolMRSW) Write(value bool) { r.cell.Store(value) }

// RegularBoolMRSW is a regular Boolean register for many readers and one writer. A Read that
// overlaps a Write returns the old value or the new, and a later one may return the old again.
type RegularBoolMRSW struct{ cell Cell[bool] }

// Read returns the value.
func (r *RegularBoolMRSW) Read() bool { return r.cell.Load() }

// Write sets the value.
func (r *RegularBoolMRSW) Write(value bool) { r.cell.Store(value) }

// RegularSRSW is a regular register for one reader and one writer. A Read that overlaps a Write
// returns the old value or the new, and a later one may return the old again.
type RegularSRSW[T any] struct{ cell Cell[T] }

// Read returns the value.
func (r *RegularSRSW[T]) Read() T { return r.cell.Load() }

// Write sets the value.
func (r *RegularSRSW[T]) Write(value T) { r.cell.Store(value) }

// AtomicSRSW is an atomic register for one reader and one writer.
type AtomicSRSW[T any] struct{ cell Cell[T] }

// Read returns the value.
func (r *AtomicSRSW[T]) Read() T { return r.cell.Load() }

// Write sets the value.
func (r *AtomicSRSW[T]) Write(value T) { r.cell.Store(value) }

// AtomicMRSW is an atomic register for many readers and one writer.
type AtomicMRSW[T any] struct{ cell Cell[T] }

// Read returns the value.
func (r *AtomicMRSW[T]) Read() T { return r.cell.Load() }

// Write sets the value.
func (r *AtomicMRSW[T]) Write(value T) { r.cell.Store(value) }
