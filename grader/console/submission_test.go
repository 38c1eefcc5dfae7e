package console

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader/report"
)

func TestVerdict(t *testing.T) {
	for name, tc := range map[string]struct {
		statuses []report.Status
		named    bool
		want     error
	}{
		"what was not asked for may be missing": {[]report.Status{report.Pass, report.Missing}, false, nil},
		"what was asked for may not":            {[]report.Status{report.Pass, report.Missing}, true, ErrFellShort},
		"a later pass does not hide a failure":  {[]report.Status{report.Fail, report.Pass}, false, ErrFellShort},
		"our error outweighs a failure":         {[]report.Status{report.Fail, report.Error, report.Fail}, false, errNoVerdict},
	} {
		t.Run(name, func(t *testing.T) {
			var results []report.Exercise
			for _, status := range tc.statuses {
				results = append(results, report.Exercise{Status: status})
			}
			assert.Equal(t, tc.want, verdict(results, tc.named))
		})
	}
}
