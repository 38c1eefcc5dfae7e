package historyfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// lines decodes a file, however an editor saved it, into lines without comments.
func lines(data []byte) []string {
	all := strings.Split(lineEnds.Replace(decode(data)), "\n")
	for i, line := range all {
		line, _, _ = strings.Cut(strings.Map(plain, line), "#")
		line, _, _ = strings.Cut(line, "//")
		all[i] = strings.TrimRight(strings.TrimSpace(line), "; ")
	}
	return all
}

// decode reads UTF-8, UTF-16 with or without a byte order mark, or else Latin-1.
func decode(data []byte) string {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 1 && data[1] == 0:
		order = binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 1 && data[0] == 0:
		order = binary.BigEndian
	default:
		var text strings.Builder
		for len(data) > 0 {
			r, size := utf8.DecodeRune(data)
			if r == utf8.RuneError && size == 1 {
				r = rune(data[0])
			}
			text.WriteRune(r)
			data = data[size:]
		}
		return text.String()
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// plain undoes what word processors and slides do to punctuation.
func plain(r rune) rune {
	const endOfFile = 0x1a // Ctrl-Z, from DOS
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r), r == endOfFile: // the byte order mark is in Cf
		return -1
	case unicode.Is(unicode.Dash, r):
		return '-'
	case unicode.Is(unicode.Quotation_Mark, r):
		return '"'
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	default:
		return r
	}
}
