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
}

// Over compares f with an earlier handout. Read is asked only for [Manifest], [Workflow] and names in f.
func (f Files) Over(read func(name string) ([]byte, error)) Update {
	before, _ := read(Manifest) // without it, every file counts as changed
	var after strings.Builder
	u := Update{Write: Files{}}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if !strings.HasPrefix(name, Checker+"/") {
			after.WriteString(manifestLine(name, f[name]))
			switch text, err := read(name); {
			case err != nil && bytes.Contains(before, []byte("  "+name+"\n")):
				u.Deleted = append(u.Deleted, name)
			case err == nil && !bytes.Equal(text, f[name]) && !bytes.Contains(before, []byte(manifestLine(name, text))):
				u.Kept = append(u.Kept, name)
				continue
			}
		}
		u.Write[name] = f[name]
	}
	u.Write[Manifest] = []byte(after.String())
	if text, err := read(Workflow); err == nil && f[Workflow] == nil && bytes.Contains(before, []byte(manifestLine(Workflow, text))) {
		u.Remove = append(u.Remove, Workflow)
	}
	return u
}
