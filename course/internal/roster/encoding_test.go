package roster

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func saved(t *testing.T, e encoding.Encoding, name string) []byte {
	data, err := e.NewEncoder().Bytes([]byte("id,name\r\n1,Ada\r\n2," + name + "\r\n"))
	require.NoError(t, err)
	return data
}

func TestACodePageIsNamedAndNeverGuessed(t *testing.T) {
	for label, tc := range map[string]struct {
		encoding encoding.Encoding
		name     string
	}{
		"windows-1254": {charmap.Windows1254, "Işıl Çağlayan"},
		"Windows-1255": {charmap.Windows1255, "נועה כהן"},
		"cp1252":       {charmap.Windows1252, "Šárka O’Neill"},
		"shift_jis":    {japanese.ShiftJIS, "山田 太郎"},
	} {
		t.Run(label, func(t *testing.T) {
			data := saved(t, tc.encoding, tc.name)
			_, err := parse("r.csv", data, "")
			assert.Regexp(t, `^r\.csv: row 3: its encoding is not UTF-8; .*course\.toml: encoding = "windows-1252"`, err)
			r, err := parse("r.csv", data, label)
			require.NoError(t, err)
			assert.Equal(t, tc.name, r.Students[1].Name)
			assert.Empty(t, r.Notes)
		})
	}
}

func TestAByteOrderMarkOutranksAName(t *testing.T) {
	for _, e := range []encoding.Encoding{unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM)} {
		for _, label := range []string{"", "windows-1254"} {
			r, err := parse("r.csv", saved(t, e, "Олена 王"), label)
			require.NoError(t, err)
			assert.Equal(t, "Олена 王", r.Students[1].Name)
			assert.Empty(t, r.Notes)
		}
	}
}

func TestTextThatWouldBeGarbledNamesItsEncodingAsTheCause(t *testing.T) {
	unmarked := saved(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Олена")
	for name, tc := range map[string]struct {
		data        []byte
		label, want string
	}{
		"UTF-16 without a mark":      {unmarked, "", `encoding = "utf-16le"`},
		"UTF-32":                     {saved(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Олена"), "", "its encoding is not UTF-8"},
		"a row from another program": {[]byte("\ufeffid,name\n1,Олена\n2,Jos\xe9"), "", "row 3: its encoding is not UTF-8"},
		"a name that does not fit":   {saved(t, charmap.Windows1252, "José"), "utf-8", "row 3: its encoding is not utf-8"},
		"an unknown name":            {saved(t, charmap.Windows1252, "José"), "ansi", `"ansi" is not a known encoding`},
		"no text at all":             {[]byte("%PDF-1.7\n\xe2\xe3"), "", "not a table of text"},
	} {
		_, err := parse("r.csv", tc.data, tc.label)
		assert.ErrorContains(t, err, tc.want, name)
	}
	r, err := parse("r.csv", unmarked, "utf-16le")
	require.NoError(t, err)
	assert.Equal(t, "Олена", r.Students[1].Name)
}

func TestANameLeftOverFromAnEarlierFileIsPointedOut(t *testing.T) {
	r, err := parse("r.csv", saved(t, unicode.UTF8, "José"), "windows-1252")
	require.NoError(t, err)
	assert.Regexp(t, "read as windows-1252, but is valid UTF-8", r.Notes)
}
