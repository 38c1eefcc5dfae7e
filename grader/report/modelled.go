package report

import "lockstep/hardware"

// Modelled is a row of the cache model's figures.
type Modelled = hardware.Modelled
