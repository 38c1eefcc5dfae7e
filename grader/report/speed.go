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

// Measure is one speed, and the least that will do.
type Measure struct {
	Name     string  `json:"name"` // such as "16 modelled cores"
	Status   Status  `json:"status"`
	Measured float64 `json:"measured"` // 0 if there is no figure
	Bound    float64 `json:"bound"`
	Unit     string  `json:"unit"`
	Reason   string  `json:"reason,omitempty"` // why it is skipped or inconclusive, or has no figure
}
