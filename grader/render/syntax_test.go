package render

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSyntaxColoursRunAcrossLines(t *testing.T) {
	assert.Equal(t, [][]Span{
		{{"keyword", "if"}, {"", " x == "}, {"builtin", "nil"}, {"", " "}, {"comment", "/* for"}},
		nil,
		{{"comment", "*/"}, {"", " f("}, {"literal", `"// if"`}, {"", ")"}},
	}, Coloured([]string{"if x == nil /* for", "", `*/ f("// if")`}))
}

func FuzzColoursLoseNoText(f *testing.F) {
	for _, text := range []string{"", "\n", "x := `open\n\n", "'a\n\"b\n/*", "\ufeffa\xff // \r\n0x", "x /* a\nb */ y // z\n//line a.go:9\nif"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		for i, spans := range Coloured(lines) {
			var joined strings.Builder
			for _, s := range spans {
				joined.WriteString(s.Text)
			}
			require.Equal(t, harmless(lines[i]), joined.String())
		}
	})
}
