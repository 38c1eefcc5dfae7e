package intake

import (
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/roster"
)

// Reply is a name under which Canvas or Moodle takes a file as feedback on an entry of its download.
type Reply struct {
	Stem   string // to be followed by the file's own name
	Canvas bool   // or else Moodle
}

// Canvas reads the ids of the user and the attachment, and Moodle the participant's and the kind of submission.
var (
	canvasReply = regexp.MustCompile(`^[^_]*_(?i:late_)?\d+_\d+_`)
	moodleReply = regexp.MustCompile(`^[^_]+_\d+_assignsubmission_[a-z]+`)
)

// ReplyTo finds a reply among the entries that a delivery's origin names. Only an entry that is
// named after the student will do: the numbers in a team mate's or a group's lead to somebody else.
func ReplyTo(origin string, s roster.Student) (_ Reply, found bool) {
	names := indexNames([]roster.Student{s})
	for entry := range strings.SplitSeq(origin[strings.LastIndexAny(origin, `/\`)+1:], " + ") {
		if !slices.Contains(names.owners(entry), s.ID) {
			continue
		}
		if stem := moodleReply.FindString(entry); stem != "" {
			return Reply{Stem: stem + "_"}, true
		} else if stem := canvasReply.FindString(entry); stem != "" {
			return Reply{Stem: stem, Canvas: true}, true
		}
	}
	return Reply{}, false
}
