package job

import (
	"bytes"
	"compress/flate"
	"encoding/base32"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"lockstep/internal/exercise"
)

// Token names one run of one exercise. It holds the run itself, never the seed that found it.
type Token struct {
	Exercise string
	Check    exercise.Check
	Run      []byte // encoded by the check's engine
}

// ErrBadToken is returned for text that no finding can have printed.
var ErrBadToken = errors.New("this replay token is damaged or cut short; copy all of it from the finding")

// Lower-case letters and digits survive every shell and a double click.
var tokenAlphabet = base32.NewEncoding("abcdefghijklmnopqrstuvwxyz234567").WithPadding(base32.NoPadding)

// The first byte of a token's body says how the rest is stored.
const (
	storedPlain byte = iota
	storedDeflated
)

const maxRunBytes = 1 << 20

// String gives the token as "<exercise>:<check>:<run>".
func (t Token) String() string {
	body := append([]byte{storedPlain}, t.Run...)
	if packed := deflate(t.Run); len(packed) < len(t.Run) {
		body = append([]byte{storedDeflated}, packed...)
	}
	body = binary.BigEndian.AppendUint16(body, checksum(body))
	return t.Exercise + ":" + string(t.Check) + ":" + tokenAlphabet.EncodeToString(body)
}

// ParseToken reads what [Token.String] wrote. Line breaks from a wrapped terminal do no harm.
func ParseToken(text string) (Token, error) {
	parts := strings.Split(strings.Join(strings.Fields(text), ""), ":")
	if len(parts) != 3 || !slices.Contains(exercise.AllChecks(), exercise.Check(parts[1])) {
		return Token{}, ErrBadToken
	}
	body, err := tokenAlphabet.DecodeString(parts[2])
	if err != nil || len(body) < 3 {
		return Token{}, ErrBadToken
	}
	body, sum := body[:len(body)-2], body[len(body)-2:]
	if binary.BigEndian.Uint16(sum) != checksum(body) || body[0] > storedDeflated {
		return Token{}, ErrBadToken
	}
	run := body[1:]
	if body[0] == storedDeflated {
		if run, err = io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(run)), maxRunBytes)); err != nil {
			return Token{}, ErrBadToken
		}
	}
	return Token{Exercise: parts[0], Check: exercise.Check(parts[1]), Run: run}, nil
}

func checksum(body []byte) uint16 { return uint16(crc32.ChecksumIEEE(body)) }

func deflate(data []byte) []byte {
	var packed bytes.Buffer
	// The level is valid and a buffer takes every write, so nothing here can fail.
	w, _ := flate.NewWriter(&packed, flate.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}
