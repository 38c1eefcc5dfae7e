package english

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNumbers(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 999: "999", 1000: "1,000", -123456: "-123,456", 1234567.891: "1,234,567.89", 0.004321: "0.0043",
	} {
		assert.Equal(t, want, Number(value))
	}
}

func TestCounts(t *testing.T) {
	for n, want := range map[int]string{0: "0 days", 1: "1 day", 1200: "1,200 days"} {
		assert.Equal(t, want, Count(n, "day"))
	}
}
