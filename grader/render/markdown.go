package render

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"lockstep/grader/report"
)

const (
	cutNote = "\n… (cut to fit)"
	// leastBlock is the fewest bytes in which an exercise's details are worth showing.
	leastBlock = 400
)

// Markdown writes r for GitHub in at most limit bytes: the score, a table of the exercises, and
// the checks and findings of each. A student's text stands only in code blocks, where it is not
// markup and mentions nobody. replayCommand goes before each token; if empty, tokens are left out.
func Markdown(r report.Report, replayCommand string, limit int) string {
	head := overview(r)
	if len(head) > limit {
		return Cut(head, limit)
	}
	// Failures come first, so that it is the passes that give way.
	shown := slices.Concat(withStatus(r, report.Fail), withStatus(r, report.Error), withStatus(r, report.Pass))
	room := limit - len(head)
	shown = shown[:min(len(shown), room/leastBlock)]
	terminal := Terminal{Width: pipeWidth, ReplayCommand: replayCommand}
	texts, order := make([]string, len(shown)), make([]int, len(shown))
	for i, e := range shown {
		texts[i], order[i] = terminal.exerciseText(e), i
	}
	// Each gets an equal share of the room, and the short ones leave theirs to the long.
	slices.SortStableFunc(order, func(a, b int) int { return len(texts[a]) - len(texts[b]) })
	for done, i := range order {
		texts[i] = CodeBlock(texts[i], room/(len(order)-done))
		room -= len(texts[i])
	}
	return head + strings.Join(texts, "")
}

func (t Terminal) exerciseText(e report.Exercise) string {
	p := &printer{Terminal: t}
	p.exercise(e)
	return p.out.String()
}

func withStatus(r report.Report, status report.Status) []report.Exercise {
	return slices.DeleteFunc(slices.Clone(r.Exercises), func(e report.Exercise) bool { return e.Status != status })
}

var unlikeAName = regexp.MustCompile(`[^\w/.-]`)

func overview(r report.Report) string {
	if len(r.Exercises) == 0 {
		return "No exercise was checked.\n"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "**Score: %s**\n\n| Exercise | Result | Score |\n|---|---|--:|\n", total(r))
	for _, e := range r.Exercises {
		fmt.Fprintf(&text, "| `%s` | %s %s | %s |\n",
			unlikeAName.ReplaceAllString(e.ID, "?"), symbol(e.Status), unlikeAName.ReplaceAllString(string(e.Status), "?"), exerciseScore(e))
	}
	for _, note := range caveats(r) {
		text.WriteString("\n" + note + "\n")
	}
	return text.String()
}

// GitHub's parser counts only so far along a fence, so a longer run would close any block.
var manyBackticks = regexp.MustCompile("(`{16})`+")

// CodeBlock gives a blank line and a Markdown code block that text cannot break out of, in at most
// limit bytes. It gives nothing if not even the fences fit.
func CodeBlock(text string, limit int) string {
	text = manyBackticks.ReplaceAllString(strings.TrimRight(text, "\n"), "$1…")
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	opening, closing := "\n"+fence+"text\n", "\n"+fence+"\n"
	room := limit - len(opening) - len(closing)
	if room < 0 {
		return ""
	}
	return opening + Cut(text, room) + closing
}

// Cut shortens text to at most limit bytes, between two characters, and says so if there is room.
func Cut(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	note := cutNote
	if limit < 2*len(note) {
		note = ""
	}
	end := max(limit-len(note), 0)
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + note
}
