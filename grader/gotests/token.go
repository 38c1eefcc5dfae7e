package gotests

import (
	"strings"

	"lockstep/checker/failure"
)

// Token names one run of one test.
type Token struct {
	Package, Test string
	Beside        []string // parallel tests that run with it
	Run           string   // as the test's process spells it
	Subtests      []string // the patterns that have picked them
}

// String gives the token as "<package>:<test>:<run>", with one more part if subtests were picked.
func (t Token) String() string {
	text := t.Package + ":" + strings.Join(append([]string{t.Test}, t.Beside...), "+") + ":" + t.Run
	if len(t.Subtests) > 0 {
		text += ":" + failure.Token([]byte(strings.Join(t.Subtests, "/")))
	}
	return text
}

// IsToken tells the token of a test from that of an exercise, whose second part names a check.
func IsToken(text string) bool {
	_, rest, _ := strings.Cut(strings.Join(strings.Fields(text), ""), ":")
	return strings.HasPrefix(rest, "Test")
}

// ParseToken reads what [Token.String] wrote. Line breaks from a wrapped terminal do no harm.
func ParseToken(text string) (Token, error) {
	parts := strings.Split(strings.Join(strings.Fields(text), ""), ":")
	if len(parts) != 3 && len(parts) != 4 || parts[0] == "" || strings.HasPrefix(parts[0], "-") {
		return Token{}, failure.ErrBadToken
	}
	tests := strings.Split(parts[1], "+")
	token := Token{Package: parts[0], Test: tests[0], Beside: tests[1:], Run: parts[2]}
	if _, err := failure.ParseToken(token.Run); err != nil || len(parts) == 3 {
		return token, err
	}
	patterns, err := failure.ParseToken(parts[3])
	token.Subtests = splitLevels(string(patterns))
	return token, err
}
