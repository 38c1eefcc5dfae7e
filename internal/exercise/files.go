package exercise

import (
	"maps"
	"strings"
)

// Files holds texts by their paths in a course's folder, such as families/bank/bank.go.
type Files map[string][]byte

// In gives the files in a folder, at any depth.
func (f Files) In(dir string) Files {
	in := maps.Clone(f)
	maps.DeleteFunc(in, func(name string, _ []byte) bool { return !strings.HasPrefix(name, dir+"/") })
	return in
}
