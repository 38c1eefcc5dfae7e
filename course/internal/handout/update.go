package handout

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Manifest has a line for each file outside [Checker], as it was handed out. It tells a later
// update which of them somebody has changed since.
const Manifest = Checker + "/handed-out.sum"

func manifestLine(name string, text []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))), name)
}

// Update is what turns an earlier handout into a new one, once [Checker] has been emptied.
type Update struct {
	Write   Files
	Remove  []string
	Kept    []string // those that somebody has changed
	Deleted []string // those in Write that were handed out before, and that somebody has deleted
	Revised []string // those of Kept and Deleted that f has a new version of
}

// Over compares f with an earlier handout. Read is asked only for [Manifest], [Workflow] and names in f.
func (f Files) Over(read func(name string) ([]byte, error)) Update {
	before, _ := read(Manifest) // without it, every file counts as changed
	wasGiven := func(name string, text []byte) bool { return bytes.Contains(before, []byte(manifestLine(name, text))) }
	var after strings.Builder
	u := Update{Write: Files{}}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !strings.HasPrefix(name, Checker+"/") {
			after.WriteString(manifestLine(name, f[name]))
			text, err := read(name)
			deleted := err != nil && bytes.Contains(before, []byte("  "+name+"\n"))
			changed := err == nil && !bytes.Equal(text, f[name]) && !wasGiven(name, text)
			if (deleted || changed) && !wasGiven(name, f[name]) {
				u.Revised = append(u.Revised, name)
			}
			if deleted {
				u.Deleted = append(u.Deleted, name)
			} else if changed {
				u.Kept = append(u.Kept, name)
				continue
			}
		}
		u.Write[name] = f[name]
	}
	u.Write[Manifest] = []byte(after.String())
	if text, err := read(Workflow); err == nil && f[Workflow] == nil && wasGiven(Workflow, text) {
		u.Remove = append(u.Remove, Workflow)
	}
	return u
}
