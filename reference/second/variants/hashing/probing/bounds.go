package probing

// A bound is the highest probe index in use from some home, shifted to make room for scanning,
// which says that a thread is looking for a lower one.
const scanning = 1

func (t *Table) probeBound(h int) int { return int(t.bounds[h].Load() >> 1) }

func (t *Table) raiseBound(h, index int) {
	for {
		old := t.bounds[h].Load()
		if t.bounds[h].CompareAndSwap(old, max(old>>1, int32(index))<<1) {
			return
		}
	}
}

func (t *Table) lowerBound(h, index int) {
	if old := t.bounds[h].Load(); old&scanning != 0 {
		t.bounds[h].CompareAndSwap(old, old&^scanning)
	}
	for own := int32(index) << 1; index > 0 && t.bounds[h].CompareAndSwap(own, own|scanning); {
		i := index - 1
		for i > 0 && !t.holdsCollision(h, i) {
			i--
		}
		t.bounds[h].CompareAndSwap(own|scanning, int32(i)<<1)
	}
}

func (t *Table) holdsCollision(h, index int) bool {
	b := t.bucket(h, index)
	inUse := func(vs versioned) bool {
		return vs.state() == visible || vs.state() == inserting || vs.state() == member
	}
	before := b.load()
	if !inUse(before) || t.hash(int(b.key.Load())) != h {
		return false
	}
	after := b.load()
	return inUse(after) && after.version() == before.version()
}
