package dashboard

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// plainLetters has what Unicode does not take apart into a letter and an accent.
var plainLetters = strings.NewReplacer(
	"ł", "l", "ø", "o", "đ", "d", "ð", "d", "ħ", "h", "ŧ", "t", "ı", "i", "ŋ", "n", "ə", "e", "ς", "σ",
	"ß", "ss", "æ", "ae", "œ", "oe", "þ", "th", "'", "", "’", "", "ʼ", "", "ʻ", "",
)

// folded drops case, accents and apostrophes, so that "lukasz" finds Łukasz, and sorts beside it.
func folded(text string) string {
	return plainLetters.Replace(strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text)))
}

// searchFor matches the rows that hold every word of a search, in any order.
func searchFor(typed string) func(*row) bool {
	words := strings.FieldsFunc(folded(typed), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"<>()`, r) })
	return func(r *row) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(r.searchText, word) })
	}
}

var digits = regexp.MustCompile(`[0-9]+`)

// sortable gives a key by which s9 comes before s10.
func sortable(text string) string {
	return digits.ReplaceAllStringFunc(folded(text), func(number string) string {
		number = strings.TrimLeft(number, "0")
		return fmt.Sprintf("%03d%s", len(number), number)
	}) + "\x00" + text
}
