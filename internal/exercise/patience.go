package exercise

import "time"

// patienceSlack is far more than the longest pause of any sensible backoff.
const patienceSlack = 300 * time.Millisecond

// Earliest is how long a call with that patience must have waited before it gives up.
func Earliest(patience time.Duration) time.Duration { return patience/2 - patienceSlack }

// Latest is how long such a call may last, if it runs alone.
func Latest(patience time.Duration) time.Duration { return 3*patience + patienceSlack }

// LongestSleep is how long such a call may sleep at a stretch.
func LongestSleep(patience time.Duration) time.Duration { return patience/2 + patienceSlack }
