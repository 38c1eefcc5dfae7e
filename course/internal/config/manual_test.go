package config

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMistakesInManualItemsNameTheirLine(t *testing.T) {
	const item = "[[assignment.manual]]\nname = 'proof'\n"
	for text, want := range map[string]string{
		item:                                  ":4: this manual item has no points",
		"[[assignment.manual]]\npoints = 1":   ":4: this manual item has no name",
		item + "points = 0":                   ":6: points must lie between 0.01",
		item + "points = 1\nbonus = 'yes'":    ":7: bonus must be true or false",
		item + "points = 1\n" + item:          `:8: the assignment "mutex" has two manual items called "proof"`,
		item + "points = 1\nweight = 2":       `:7: unknown key "weight" under [[assignment.manual]]`,
		item + "points = 1\ndeductions = [1]": ":7: deductions must be a table",
		item + "points = 1\ndeductions = [{ reason = 'x', points = -1 }]": ":7: points must lie between 0.01 and 1, not -1",
	} {
		_, err := decode(File, []byte(named+mutex+text))
		assert.ErrorContains(t, err, want)
	}
}
