// Package hardware holds what the cache model reports. The model, the promises that it judges and the
// timing of real threads are in the folders below.
package hardware

import "lockstep/checker/failure"

// Modelled is what the cache model counted for one workload on one number of cores. A call is
// an operation of the workload, so a Lock with its Unlock is one.
type Modelled struct {
	Workload string `json:"workload"`
	Cores    int    `json:"cores"`
	Sockets  int    `json:"sockets"`
	// Reason says why the run gave no figures. The fields below are then zero.
	Reason string `json:"reason,omitempty"`

	Calls      int     `json:"calls"`      // that the figures rest on
	Throughput float64 `json:"throughput"` // calls per modelled second, of all cores together

	// Means per call.
	Misses           float64 `json:"misses"`
	RemoteMisses     float64 `json:"remote_misses"` // those of the misses that crossed to another socket
	ReadModifyWrites float64 `json:"read_modify_writes"`
	Locks            float64 `json:"locks"`
	Steps            float64 `json:"steps"`
	Allocations      float64 `json:"allocations"`

	// HottestShare is the share of the calls, from 0 to 1, that changed the most changed word.
	HottestShare float64 `json:"hottest_share"`
	// Traffic has the lines with the most misses, if they were asked for.
	Traffic []failure.Spot `json:"traffic,omitempty"`
}

// Request asks the cache model to run every workload of a family.
type Request struct {
	Cores   []int `json:"cores"`             // each from 1 to 64; counts that a workload does not support are left out
	Sockets int   `json:"sockets"`           // 1 or 2; 0 means 1
	Traffic bool  `json:"traffic,omitempty"` // find the line of each miss, which is slow
}
