package exercise

// The properties that the bench check judges. Bound is the least ratio of a solution's
// throughput to a yardstick's, as a geometric mean over workloads and thread counts.
const (
	AgainstBaseline  Property = "throughput"
	AgainstReference Property = "throughput against the reference"
)

// Throughput promises at least that ratio to the family's public baseline.
func Throughput(ratio float64) Promise {
	return Promise{Check: Bench, Property: AgainstBaseline, Bound: ratio}
}

// ThroughputOfReference promises at least that ratio to the hidden reference. It is skipped
// wherever the reference is not at hand.
func ThroughputOfReference(ratio float64) Promise {
	return Promise{Check: Bench, Property: AgainstReference, Bound: ratio}
}
