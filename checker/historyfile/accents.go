package historyfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

var (
	anyWord        = regexp.MustCompile(`[\pL\pM\pN_-]+`)
	accentedLetter = regexp.MustCompile(`\p{Latin}\p{Mn}+|[^\P{Latin}A-Za-z]`)
	looseAccent    = regexp.MustCompile(`\p{Latin}\p{Mn}`)
)

// accents finds a name that is saved in two ways, with ë as one character and as two. It would pass for
// two names, and the standard library cannot make the two the same. The keys have ? for such letters.
type accents map[string]spelling

type spelling struct {
	line  int
	loose bool
}

func (a accents) check(line int, text string) error {
	if len(text) == utf8.RuneCountInString(text) {
		return nil
	}
	for _, word := range anyWord.FindAllString(text, -1) {
		masked, now := accentedLetter.ReplaceAllString(word, "?"), spelling{line, looseAccent.MatchString(word)}
		if first, seen := a[masked]; seen && first.loose != now.loose {
			return fmt.Errorf("the accent in %s is saved differently from that in line %d; copy the name from there, or leave the accent out", word, first.line)
		} else if !seen && strings.Contains(masked, "?") {
			a[masked] = now
		}
	}
	return nil
}
