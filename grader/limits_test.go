//go:build slow

package grader

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

// doubling declares names 1 to n, each in terms of the one before.
func doubling(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i+1, i)
	}
	return text.String()
}

func TestCodeThatKeepsTheRulesMeetsLimitsToo(t *testing.T) {
	const next = "func (c *C) Next(int) int { %s; return int(c.n.Add(1) - 1) }\n"
	session := newBenchRig(t).session
	for name, tc := range map[string]struct {
		code  string
		lower func(*Session)
		want  string
	}{
		"types that take years to compare": {
			rightNext + "type A0 = int\ntype B0 = int\nvar _ *A60 = new(B60)\n" +
				doubling("type A%[1]d = struct{ a, b *A%[2]d }\ntype B%[1]d = struct{ a, b *B%[2]d }", 60),
			func(s *Session) { s.rehearsalLimits.CPU = 300 * time.Millisecond },
			"^build limit: Checking the types .* CPU time",
		},
		"a constant of a gigabyte": {
			rightNext + "const s0 = \"x\"\nconst _ = s30 < s29\n" + doubling("const s%[1]d = s%[2]d + s%[2]d", 30),
			func(s *Session) { s.rehearsalLimits.Memory = 100 << 20 },
			"^build limit: Checking the types .* 100 MB",
		},
		"an array that fills the compiler": {
			rightNext + "var Big = [1 << 28]byte{1<<28 - 1: 1}",
			func(s *Session) { s.tools.Limits.Memory = 100 << 20 },
			"^build limit: Compiling .* 100 MB",
		},
		"goroutines without end": {fmt.Sprintf(next, "for { go func() { select {} }() }"), nil, "^sequential limit: .*More than 1000 goroutines"},
		"prints without end":     {fmt.Sprintf(next, `for { println("x") }`), nil, "^sequential (limit|deadlock): "},
		"recovering from the end of a run": {
			"func (c *C) Next(int) int { for { if n, ok := c.try(); ok { return n } } }\n" +
				"func (c *C) try() (n int, ok bool) { defer func() { recover() }(); c.mu.Lock(); return int(c.n.Add(1) - 1), true }",
			nil, "^sequential (limit|deadlock): ",
		},
	} {
		t.Run(name, func(t *testing.T) {
			session.rehearsalLimits, session.tools.Limits = rehearsalLimits, toolchain.DefaultLimits
			if tc.lower != nil {
				tc.lower(session)
			}
			dir := submit(t, map[string]string{counterFile: counterHead + tc.code})
			result := session.Load(t.Context(), source.Folder(dir), anyCounter).Grade(t.Context(), Settings{Seed: 1, Effort: 0.01, Skip: realTime})
			require.Equal(t, report.Fail, result.Status, result.Reason)
			c := firstFailure(t, result)
			assert.Regexp(t, tc.want, fmt.Sprintf("%s %s: %s", c.Name, c.Finding.Kind, c.Finding.Message))
			assert.Zero(t, *result.Score)
		})
	}
}
