package render

import (
	"io"
	"strings"

	"lockstep/internal/tty"
)

// ink is the parameter of an escape sequence that sets the look of text.
type ink string

const (
	plain   ink = ""
	bold    ink = "1"
	faint   ink = "2"
	red     ink = "1;31"
	green   ink = "1;32"
	yellow  ink = "1;33"
	magenta ink = "1;35"
	cyan    ink = "36"
)

// proseWidth keeps sentences readable on a very wide terminal.
const proseWidth = 100

// printer collects lines. All text passes through put, which is what keeps it harmless.
type printer struct {
	Terminal
	out    strings.Builder
	column int
}

func (p *printer) put(look ink, text string) {
	text = harmless(text)
	p.column += tty.Width(text)
	if p.Colour && look != plain && text != "" {
		text = "\x1b[" + string(look) + "m" + text + "\x1b[0m"
	}
	p.out.WriteString(text)
}

// tab moves right to a column, unless the line is already past it.
func (p *printer) tab(column int) {
	p.put(plain, strings.Repeat(" ", max(column-p.column, 0)))
}

func (p *printer) newline() {
	p.out.WriteByte('\n')
	p.column = 0
}

// prose ends the line with text, which wraps under its own start.
func (p *printer) prose(look ink, text string) {
	start := p.column
	for _, line := range wrap(text, min(p.Width, proseWidth)-start) {
		if line != "" {
			p.tab(start)
			p.put(look, line)
		}
		p.newline()
	}
}

func (p *printer) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, p.out.String())
	return err
}

// harmless gives one line that cannot steer a terminal, and keeps the indentation of source code.
func harmless(text string) string { return flatten.Replace(tty.Clean(text)) }

var flatten = strings.NewReplacer("\t", "    ", "\n", "")

// wrap breaks text at spaces. It keeps line breaks and indentation, which compilers use, and it
// never breaks a word, so that a long path can still be copied.
func wrap(text string, room int) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		paragraph = strings.TrimRight(harmless(paragraph), " ")
		body := strings.TrimLeft(paragraph, " ")
		indent := paragraph[:len(paragraph)-len(body)]
		line := indent
		for word := range strings.SplitSeq(body, " ") {
			if line != indent && tty.Width(line)+tty.Width(word) > room {
				lines = append(lines, strings.TrimRight(line, " "))
				line = indent
			}
			if line != indent || word != "" {
				line += word + " "
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}
