// Package charset turns the bytes that editors and spreadsheets save into text. Unicode is
// recognised for certain. An older code page can only be guessed, from how its words look.
package charset

import (
	"bytes"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode gives UTF-8 without byte order marks, in which every line ends in \n. If it had to
// guess the encoding, it names its guess.
func Decode(data []byte) (text, guess string) {
	if wide := wideEncoding(data); wide != nil {
		data = []byte(decode(wide, string(data)))
	}
	text = strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(string(data))
	if utf8.ValidString(text) {
		return text, ""
	}
	// Line by line, since a row may have been added with another program than the rest.
	var foreign, decoded strings.Builder
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) {
			foreign.WriteString(line)
		}
	}
	page := likeliest(foreign.String())
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) {
			line = decode(page.encoding, line)
		}
		decoded.WriteString(line)
	}
	return decoded.String(), page.name
}

func decode(e encoding.Encoding, raw string) string {
	text, _ := e.NewDecoder().String(raw) // These decoders replace what they cannot read.
	return text
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, or by the zero bytes of ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros[1] > len(data)/8 && zeros[1] > 2*zeros[0]:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(data)/8 && zeros[0] > 2*zeros[1]:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

type codePage struct {
	name     string
	encoding encoding.Encoding
	scripts  []*unicode.RangeTable // what its non-ASCII letters usually are
}

var latin = []*unicode.RangeTable{unicode.Latin}

// codePages are what spreadsheets save as plain "CSV". The earlier wins a tie.
var codePages = []codePage{
	{"Windows-1252", charmap.Windows1252, latin},
	{"Windows-1250", charmap.Windows1250, latin},
	{"Mac Roman", charmap.Macintosh, latin},
	{"Windows-1251", charmap.Windows1251, []*unicode.RangeTable{unicode.Cyrillic}},
	{"code page 850", charmap.CodePage850, latin},
	{"Shift JIS", japanese.ShiftJIS, []*unicode.RangeTable{unicode.Han, {R16: []unicode.Range16{{Lo: 0x3000, Hi: 0x30ff, Stride: 1}}}}},
	{"EUC-KR", korean.EUCKR, []*unicode.RangeTable{unicode.Hangul}},
	{"GB 18030", simplifiedchinese.GB18030, []*unicode.RangeTable{unicode.Han}},
}

func likeliest(raw string) (best codePage) {
	fewest := math.MaxInt
	for _, page := range codePages {
		if count := page.oddities(decode(page.encoding, raw)); count < fewest {
			best, fewest = page, count
		}
	}
	return best
}

// oddities counts what real names seldom have, and text in the wrong code page is full of.
func (p codePage) oddities(text string) (count int) {
	previous, accented := ' ', 0
	for _, r := range text {
		if accented++; r < utf8.RuneSelf || !unicode.Is(unicode.Latin, r) {
			accented = 0
		}
		switch {
		case r < utf8.RuneSelf && previous < utf8.RuneSelf:
		case strings.ContainsRune("’–\u00a0\u3000", r):
		case r >= utf8.RuneSelf && (!unicode.In(r, p.scripts...) || strings.ContainsRune("ªºƒ", r)),
			unicode.IsLower(previous) && unicode.IsUpper(r),
			unicode.IsLetter(previous) && unicode.IsLetter(r) && unicode.Is(unicode.Latin, previous) != unicode.Is(unicode.Latin, r),
			accented > 3:
			count++
		}
		previous = r
	}
	return count
}
