package charset

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t *testing.T, e encoding.Encoding, text string) []byte {
	data, err := e.NewEncoder().Bytes([]byte(text))
	require.NoError(t, err)
	return data
}

func TestUnicodeIsNoGuess(t *testing.T) {
	for _, e := range []encoding.Encoding{
		utf16.UTF8, utf16.UTF8BOM,
		utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), utf16.UTF16(utf16.BigEndian, utf16.UseBOM),
		utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		text, guess := Decode(encode(t, e, "id,name\r\n1,Олена 王\r2,Åsa\n"))
		assert.Equal(t, "id,name\n1,Олена 王\n2,Åsa\n", text, e)
		assert.Empty(t, guess)
	}
}

func TestACodePageIsKnownByItsNames(t *testing.T) {
	samples := map[string]string{
		"Windows-1252":  "Žofie O’Neill\nJosé Muñoz\nPäivi Määttä\nSøren Weiß",
		"Windows-1250":  "Łukasz Wałęsa\nJiří Šťastný",
		"Mac Roman":     "José Muñoz\nJürgen Weiß\nRenée Bjørk",
		"Windows-1251":  "Олена Шевчук\nИван Петров",
		"code page 850": "José Muñoz\nJürgen Köhler",
		"EUC-KR":        "김민준\n이서연",
		"Shift JIS":     "山田 太郎\nさとう はなこ",
		"GB 18030":      "王伟\n张秀英\n刘洋",
	}
	for _, page := range codePages {
		text, guess := Decode(encode(t, page.encoding, samples[page.name]))
		assert.Equal(t, samples[page.name], text)
		assert.Equal(t, page.name, guess)
	}
}

func TestARowFromAnotherProgramSpoilsNoOther(t *testing.T) {
	text, _ := Decode([]byte("Олена\nJos\xe9\n"))
	assert.Equal(t, "Олена\nJosé\n", text)
}
