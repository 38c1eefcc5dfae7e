package history

// ThoroughSearch runs the search that small histories never reach through Judge.
func ThoroughSearch(spec *Spec, h History) Verdict { return (&search{spec: spec}).glance(h) }
