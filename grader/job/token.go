package job

import (
	"encoding/binary"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/internal/exercise"
)

// Token names one run of one exercise.
type Token struct {
	Exercise string
	Check    exercise.Check
	Run      []byte   // encoded by the check's engine
	Prints   []uint16 // names the print statements that have had a part in the run, if any has
}

// String gives the token as "<exercise>:<check>:<run>", with ":<prints>" if there are any.
func (t Token) String() string {
	text := t.Exercise + ":" + string(t.Check) + ":" + failure.Token(t.Run)
	if len(t.Prints) > 0 {
		prints, _ := binary.Append(nil, binary.BigEndian, t.Prints) // their size is fixed
		text += ":" + failure.Token(prints)
	}
	return text
}

// ParseToken reads what [Token.String] wrote. Line breaks from a wrapped terminal do no harm.
func ParseToken(text string) (Token, error) {
	parts := strings.Split(strings.Join(strings.Fields(text), ""), ":")
	if len(parts) != 3 && len(parts) != 4 || !slices.Contains(exercise.AllChecks(), exercise.Check(parts[1])) {
		return Token{}, failure.ErrBadToken
	}
	var prints []byte
	run, err := failure.ParseToken(parts[2])
	if err == nil && len(parts) == 4 {
		prints, err = failure.ParseToken(parts[3])
	}
	if err != nil {
		return Token{}, err
	}
	token := Token{Exercise: parts[0], Check: exercise.Check(parts[1]), Run: run}
	for ; len(prints) >= 2; prints = prints[2:] {
		token.Prints = append(token.Prints, binary.BigEndian.Uint16(prints))
	}
	return token, nil
}
