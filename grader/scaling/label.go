package scaling

import (
	"html/template"
	"strings"
	"unicode/utf8"
)

// letterWidth is the mean width of a letter over its size. SVG does not wrap or fit text, and the
// font is the reader's, so this errs towards a wide one.
const letterWidth = 0.58

// label is a line of text in a picture.
type label struct {
	spot
	Text   string
	Size   px
	Colour template.CSS
	Anchor string // SVG's text-anchor
	Bold   bool
}

func widthOf(text string, size px) px { return letterWidth * size * px(utf8.RuneCountInString(text)) }

// within shrinks the label to a width, and cuts it short where it would be too small to read.
func (l label) within(width px) label {
	if widthOf(l.Text, l.Size) <= width {
		return l
	}
	size, least := width/widthOf(l.Text, 1), min(l.Size, leastSize)
	if letters := []rune(l.Text); size < least {
		l.Text = string(letters[:int(width/widthOf("x", least))-1]) + "…"
	}
	l.Size = max(size, least)
	return l
}

func wrap(text string, width, size px) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && widthOf(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
