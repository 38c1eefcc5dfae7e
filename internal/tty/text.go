// Package tty makes text safe for a terminal, and measures it in the terminal's columns, of which
// a Chinese character takes two and an accent none.
package tty

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// joiners draw nothing, but are part of the spelling in some scripts.
const joiners = "\u200c\u200d"

// Clean drops every character that could move the cursor, change colours or reorder a line. Line
// feeds and tabs stay.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || strings.ContainsRune("\n\t"+joiners, r) {
			return r
		}
		return -1
	}, text)
}

// Line is [Clean] for text that must stay on one line. A break or a tab becomes a space.
func Line(text string) string { return Clean(breaks.Replace(text)) }

var breaks = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", "\v", " ", "\f", " ", "\u0085", " ", "\u2028", " ", "\u2029", " ")

// Width counts the columns that a line takes.
func Width(line string) int { return uniseg.StringWidth(line) }

// Cut gives as much of a line as fits in some columns.
func Cut(line string, columns int) string {
	for characters := uniseg.NewGraphemes(line); characters.Next(); {
		if columns -= characters.Width(); columns < 0 {
			start, _ := characters.Positions()
			return line[:start]
		}
	}
	return line
}
