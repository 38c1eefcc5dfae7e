package job

import (
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/internal/exercise"
)

// Token names one run of one exercise.
type Token struct {
	Exercise string
	Check    exercise.Check
	Run      []byte // encoded by the check's engine
}

// String gives the token as "<exercise>:<check>:<run>".
func (t Token) String() string {
	return t.Exercise + ":" + string(t.Check) + ":" + failure.Token(t.Run)
}

// ParseToken reads what [Token.String] wrote. Line breaks from a wrapped terminal do no harm.
func ParseToken(text string) (Token, error) {
	parts := strings.Split(strings.Join(strings.Fields(text), ""), ":")
	if len(parts) != 3 || !slices.Contains(exercise.AllChecks(), exercise.Check(parts[1])) {
		return Token{}, failure.ErrBadToken
	}
	run, err := failure.ParseToken(parts[2])
	if err != nil {
		return Token{}, err
	}
	return Token{Exercise: parts[0], Check: exercise.Check(parts[1]), Run: run}, nil
}
