package trace

import (
	"regexp"
	"strconv"
	"strings"

	"lockstep/checker/failure"
)

// token is a quoted string, or a word with any indices: 12, 0x1f, node#3, &slots[2].key or 1.5s.
var token = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[^\s,(){}\[\]](?:[^\s,(){}\[\]]|\[\d+\])*`)

// oneBase gives all values of a field in hexadecimal if any of them is, so that they can be compared.
func oneBase(rows []*row) {
	packed := map[string]bool{}
	for _, r := range rows {
		packed[r.field] = packed[r.field] || r.Kind == failure.EventStep && strings.Contains(r.Text, "0x")
	}
	for _, r := range rows {
		if r.Kind == failure.EventStep && r.subject != "" && packed[r.field] {
			r.Text = token.ReplaceAllStringFunc(r.Text, hexadecimal)
		}
	}
}

func hexadecimal(word string) string {
	digits, negative := strings.CutPrefix(word, "-")
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return word
	}
	if word = "0x" + strconv.FormatUint(n, 16); negative {
		return "-" + word
	}
	return word
}
