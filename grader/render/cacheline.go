package render

import (
	"fmt"

	"lockstep/checker/failure"
	"lockstep/grader/report"
	"lockstep/internal/english"
)

// stretch is a part of a cache line: a word, or bytes that no call used.
type stretch struct {
	report.Word
	Use string // "written" or "read" if the line is taken for it, "used", or "unused"
}

// stretches covers a cache line from end to end. Of words that overlap, it keeps the first.
func stretches(line report.CacheLine) (all []stretch) {
	const leastGap = 8 // less is only alignment
	end := 0
	skipTo := func(offset int) {
		if offset-end >= leastGap {
			all = append(all, stretch{report.Word{Offset: end, Size: offset - end}, "unused"})
		}
	}
	for _, word := range line.Words {
		if word.Offset < end {
			continue
		}
		use := "used"
		if word.Writes > 0 {
			use = "written"
		} else if word.Reads > 0 {
			use = "read"
		}
		skipTo(word.Offset)
		all, end = append(all, stretch{word, use}), word.Offset+word.Size
	}
	skipTo(failure.CacheLineBytes)
	return all
}

func takings(line report.CacheLine) string {
	share := fmt.Sprintf("%.0f%%", 100*line.Share)
	if share == "0%" {
		share = "under 1%"
	}
	return fmt.Sprintf("taken %s, %s of all takes", english.Count(line.Takes, "time"), share)
}
