package failure

import (
	"bytes"
	"compress/flate"
	"encoding/base32"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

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

// Token spells out a run, for [Failure.Replay]. It holds the run itself, never the seed that found it.
func Token(run []byte) string {
	body := append([]byte{storedPlain}, run...)
	if packed := deflate(run); len(packed) < len(run) {
		body = append([]byte{storedDeflated}, packed...)
	}
	return tokenAlphabet.EncodeToString(binary.BigEndian.AppendUint16(body, checksum(body)))
}

// ParseToken reads what [Token] wrote.
func ParseToken(text string) (run []byte, err error) {
	body, err := tokenAlphabet.DecodeString(text)
	if err != nil || len(body) < 3 {
		return nil, ErrBadToken
	}
	body, sum := body[:len(body)-2], body[len(body)-2:]
	if binary.BigEndian.Uint16(sum) != checksum(body) || body[0] > storedDeflated {
		return nil, ErrBadToken
	}
	if run = body[1:]; body[0] == storedDeflated {
		if run, err = io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(run)), maxRunBytes+1)); err != nil || len(run) > maxRunBytes {
			return nil, ErrBadToken
		}
	}
	return run, nil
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
