package report

import (
	"fmt"
	"strings"
)

// Lines is a stretch of a file.
type Lines struct {
	File  string `json:"file"`
	First int    `json:"first"`
	Last  int    `json:"last"`
}

// ListLines gives the first few stretches, as in "a/b/c.go:4, 9-12".
func ListLines(all []Lines) string {
	const most = 12
	var parts []string
	for i, lines := range all[:min(len(all), most)] {
		text := fmt.Sprint(lines.First)
		if lines.Last > lines.First {
			text += fmt.Sprint("-", lines.Last)
		}
		if i == 0 || lines.File != all[i-1].File {
			text = lines.File + ":" + text
		}
		parts = append(parts, text)
	}
	if len(all) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(all)-most))
	}
	return strings.Join(parts, ", ")
}

// Flag says that the code which was judged is not the code that runs on real goroutines. It is for
// staff to look into, and changes no score.
type Flag struct {
	Percent int     `json:"percent"` // of the real calls, that entered these lines
	Lines   []Lines `json:"lines"`
}

// String says what was seen.
func (f *Flag) String() string {
	return fmt.Sprintf("%d%% of the real calls ran code that no schedule reached: %s", f.Percent, ListLines(f.Lines))
}

// FlagOf gives the flag among an exercise's checks, or nil.
func FlagOf(checks []Check) *Flag {
	for _, c := range checks {
		if c.Flag != nil {
			return c.Flag
		}
	}
	return nil
}

// Reach is what one check has run of the code, by the numbers of its blocks.
type Reach struct {
	Blocks []uint16 `json:"blocks,omitempty"` // under the scheduler
	Paths  []Path   `json:"paths,omitempty"`  // on real goroutines
}

// Path is a set of blocks, with the number of calls that ran just those.
type Path struct {
	Blocks []uint16 `json:"blocks"`
	Calls  int      `json:"calls"`
}
