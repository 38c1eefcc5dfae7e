package report

// Yardstick is what a solution's speed is compared with.
type Yardstick string

// The yardsticks.
const (
	Baseline  Yardstick = "baseline"  // public, one for each family
	Reference Yardstick = "reference" // the hidden solution
)

// Ratio is a solution's throughput over a yardstick's, measured on the real machine.
type Ratio struct {
	Against Yardstick `json:"against"`
	Median  float64   `json:"median"`
	Low     float64   `json:"low"` // Low and High bound the median with 95% confidence
	High    float64   `json:"high"`
	Sweeps  int       `json:"sweeps"` // samples, each over all workloads and thread counts
}
