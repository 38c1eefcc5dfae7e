package roster

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// CheckEncoding says what is wrong with the name of an encoding, if anything.
func CheckEncoding(name string) error {
	_, err := decoderOf(name)
	return err
}

func decoderOf(name string) (transform.Transformer, error) {
	if name == "" {
		return transform.Nop, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("%q is not a known encoding; %s", name, commonEncodings)
	}
	return named.NewDecoder(), nil
}

const commonEncodings = "the common ones are windows-1252 (Western), windows-1250 (Central European), windows-1251 (Cyrillic), " +
	"windows-1254 (Turkish), windows-1255 (Hebrew), macintosh, shift_jis, euc-kr and gb18030"

// lineEnds also drops the byte-order marks of lists that were joined end to end.
var lineEnds = strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// decode reads what a byte-order mark says, or else the named encoding, or else UTF-8. It never
// guesses, since a roster is too short to tell code pages apart.
func decode(data []byte, name string) (string, error) {
	decoder, err := decoderOf(name)
	if err != nil {
		return "", err
	}
	data, _, err = transform.Bytes(transform.Chain(unicode.BOMOverride(decoder), encoding.UTF8Validator), data)
	text := lineEnds.Replace(string(data))
	first, _, _ := strings.Cut(text, "\n")
	read, _, lost := strings.Cut(text, string(utf8.RuneError))
	switch {
	case strings.ContainsRune(first, 0):
		return text, errors.New("its encoding is not UTF-8, and may be UTF-16 without a byte-order mark; " + nameIt("utf-16le"))
	case err != nil:
		return text, atRow(1+strings.Count(text, "\n"), fmt.Errorf("its encoding is not UTF-8; %s; %s", nameIt("windows-1252"), commonEncodings))
	case lost && name != "":
		return text, atRow(1+strings.Count(read, "\n"), fmt.Errorf("its encoding is not %s; correct that name, or save the file as UTF-8; %s", name, commonEncodings))
	}
	return text, nil
}

func nameIt(example string) string {
	return fmt.Sprintf("save it as UTF-8, or name its encoding, as with `lockstep roster FILE --encoding %s`, or this line at the top of course.toml: encoding = %[1]q", example)
}
