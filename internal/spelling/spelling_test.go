package spelling

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNearest(t *testing.T) {
	for name, tc := range map[string]struct{ typed, names, want string }{
		"a slip, in any case":          {"TimeZon", "name timezone", "timezone"},
		"the fewest errors win":        {"petersen", "patterson peterson", "peterson"},
		"a part of a name":             {"percent", "max_days percent_per_day", "percent_per_day"},
		"the longest name in the text": {"src/queues/lockfree/queue.go", "queues queues/lockfree", "queues/lockfree"},
		"no more than three":           {"1005", "1001 1002 1003 1004", "1001 1002 1003"},
		"letters count, not bytes":     {"王伟", "李娜 王芳", "王芳"},
		"one letter is like nothing":   {"9", "1 2 19", ""},
		"nothing is like nothing":      {"", "a abc", ""},
		"too many errors":              {"first", "best last", ""},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, tc.want, strings.Join(NearestOf(tc.typed, strings.Fields(tc.names)), " "))
		})
	}
}
