package report

// Tests is the result of running Go tests under the scheduler. Its JSON form is a contract.
type Tests struct {
	Format int    `json:"format"`
	Tests  []Test `json:"tests"`
}

// Test is the result of one top-level test, or, without a name, of a package that does not compile.
type Test struct {
	Package   string   `json:"package"`
	Name      string   `json:"name"`
	Status    Status   `json:"status"` // Pass, Fail, Skip or Error
	Schedules int      `json:"schedules"`
	Finding   *Finding `json:"finding,omitempty"`
	// Reason says why it is a skip or an error, and Site where.
	Reason string `json:"reason,omitempty"`
	Site
	Notes []string `json:"notes,omitempty"`
}
