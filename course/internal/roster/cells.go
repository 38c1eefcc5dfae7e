package roster

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var colourCode = regexp.MustCompile(`\x1b\[[\d;]*m`)

// clean leaves what a person sees in a cell, on one line, with nothing that a terminal would obey.
func clean(cell string) string {
	cell = strings.Map(func(r rune) rune {
		const joiners = "\u200c\u200d" // part of the spelling in some scripts
		if !unicode.IsSpace(r) && unicode.In(r, unicode.Cc, unicode.Cf) && !strings.ContainsRune(joiners, r) {
			return -1
		}
		return r
	}, colourCode.ReplaceAllString(cell, ""))
	return norm.NFC.String(strings.Join(strings.Fields(cell), " "))
}

const digits = "0123456789"

func isDigits(text string) bool { return strings.Trim(text, digits) == "" }

var placeholders = []string{"-", "--", "–", "—", "?", "n/a", "#n/a", "na", "nan", "none", "null", "tbd"}

// filled gives "" for the ways that people and programs write "nothing".
func filled(cell string) string {
	if slices.Contains(placeholders, strings.ToLower(cell)) {
		return ""
	}
	return cell
}

var (
	// Both ="007" and '007 keep a spreadsheet from dropping the zeros; 7.0 is a data frame's 7.
	wrappedID = regexp.MustCompile(`^="(.*)"$|^'(\d+)$|^(\d+)[.,]00?$`)
	roundedID = regexp.MustCompile(`^\d+([.,]\d+[Ee]\+?|[Ee]\+)\d+$`)
	groupedID = regexp.MustCompile(`^\d{1,3}(,\d{3})+(\.00?)?$`)
	brokenID  = regexp.MustCompile(`^(#+|#[A-Z/0]+[!?])$`)
)

func parseID(cell string) (string, error) {
	id := filled(strings.TrimSpace(wrappedID.ReplaceAllString(cell, "$1$2$3")))
	switch {
	case roundedID.MatchString(id):
		return "", fmt.Errorf("a spreadsheet has rounded the id to %s; export the list again, and keep that column as text", id)
	case groupedID.MatchString(id), brokenID.MatchString(id):
		return "", fmt.Errorf("a spreadsheet has turned the id into %s; format that column as text, and save it again", id)
	}
	return id, nil
}

var suffix = regexp.MustCompile(`^(?i:jr|sr|ph\.?d)\.?$|^(II|III|IV)$`)

// turn makes "Given Family" of "Family, Given".
func turn(name string) string {
	var parts, suffixes []string
	for part := range strings.SplitSeq(name, ",") {
		if part = strings.TrimSpace(part); suffix.MatchString(part) {
			suffixes = append(suffixes, part)
		} else if part != "" {
			parts = append(parts, part)
		}
	}
	if len(parts) == 2 {
		parts = []string{parts[1] + " " + parts[0]}
	}
	return strings.Join(append(parts, suffixes...), ", ")
}

// fullName joins what a row has. Beside one part of a name, a column "Name" is often the other.
func fullName(name, given, family string) string {
	lacks := func(part string) bool { return !strings.Contains(" "+turn(name)+" ", " "+part+" ") }
	switch {
	case name == "" || given != "" && family != "":
	case given != "" && lacks(given) && !strings.Contains(name, ","):
		family = name
	case family != "" && lacks(family):
		given = name
	default:
		return turn(name)
	}
	return strings.TrimSpace(given + " " + family)
}

var wrappedEmail = regexp.MustCompile(`^.*<(.+)>$|^(?i:mailto:)(.+)$`)

func parseEmail(cell string) (string, error) {
	email := filled(wrappedEmail.ReplaceAllString(cell, "$1$2"))
	if email != "" && !strings.Contains(email, "@") {
		return "", fmt.Errorf("%q is not an email address; correct it or empty the cell, and check that the row's cells are in the right columns", email)
	}
	return email, nil
}

var (
	login   = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,38}$`)
	profile = regexp.MustCompile(`(?i)^(?:https?://)?(?:[a-z0-9-]+\.)*github(?:\.[a-z0-9-]+)+/@?([^/?#]+)/*([^?#]*)`)
)

func parseLogin(cell string) (string, error) {
	name := strings.Trim(filled(cell), "<> ")
	if name == "" {
		return "", nil
	}
	if match := profile.FindStringSubmatch(name); match != nil {
		if match[2] != "" {
			return "", fmt.Errorf(`%q is not a profile, so its owner may not be the student; write the GitHub name alone, or call the column "repo"`, cell)
		}
		name = match[1]
	}
	if name = strings.Trim(name, "@/ "); !login.MatchString(name) {
		return "", fmt.Errorf("%q is not a GitHub name; write it like octocat, @octocat or https://github.com/octocat, or empty the cell", Redact(cell))
	}
	return name, nil
}

func parseRepo(cell string) (string, error) {
	repo := filled(cell)
	if strings.HasPrefix(repo, "-") {
		return "", fmt.Errorf("%q is not a repository; write the address that `git clone` takes", repo)
	}
	return repo, nil
}

// Redact hides the password or token in the address of a repository.
func Redact(repo string) string {
	if address, err := url.Parse(repo); err == nil && address.User != nil && address.Scheme != "ssh" {
		address.User = url.User("xxxxx")
		return address.String()
	}
	return repo
}

var remote = regexp.MustCompile(`^(?:[a-z+]+://(?:[^/]*@)?|[^/@]+@)([^/:]+)[:/]+(.*)$`)

// repoKey is the same for every spelling of one repository's address.
func repoKey(repo string) string {
	repo = strings.TrimSuffix(strings.TrimRight(strings.TrimPrefix(repo, "file://"), "/"), ".git")
	if match := remote.FindStringSubmatch(repo); match != nil {
		return strings.TrimPrefix(strings.ToLower(match[1]+"/"+match[2]), "www.")
	}
	return strings.TrimRight(repo, "/")
}
