package exercise

// The properties that the bench check judges. Bound is the least ratio of a solution's
// throughput to a yardstick's, as a geometric mean over workloads and thread counts.
const (
	AgainstBaseline  Property = "throughput"
	AgainstReference Property = "throughput against the reference"
)
