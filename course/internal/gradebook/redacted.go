package gradebook

// Redacted gives a ledger with only some students' records, each as edit leaves it. Edit gets a copy,
// whose slices and maps it may replace but not change. The ledger is valid as long as l is.
func (l *Ledger) Redacted(students []string, edit func(*Record)) *Ledger {
	redacted := *l
	redacted.students = map[string]*Record{}
	for _, id := range students {
		record := l.Record(id)
		edit(&record)
		redacted.students[id] = &record
	}
	return &redacted
}
