package spec

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"lockstep/checker/history"
)

// The methods of [Map].
const (
	MapPut history.Method = iota
	MapGet
	MapDelete
	MapRemove
)

// Map holds at most one value for each key. Delete returns nothing, as in Go, and Remove says whether
// the key was there. Its state is each key and then its value, by ascending keys.
var Map = &history.Spec{
	Name: "map",
	Methods: []history.Signature{
		MapPut:    {Name: "Put", Args: 2},
		MapGet:    {Name: "Get", Args: 1, Returns: history.IntOrEmpty},
		MapDelete: {Name: "Delete", Args: 1},
		MapRemove: {Name: "Remove", Args: 1, Returns: history.Bool},
	},
	Apply: func(s history.State, op history.Op) (history.State, history.Result, bool) {
		key, result := op.Args[0], history.Result{}
		at := 2 * sort.Search(len(s)/2, func(i int) bool { return s[2*i] >= key })
		switch present := at < len(s) && s[at] == key; {
		case op.Method == MapPut && present:
			s[at+1] = op.Args[1]
		case op.Method == MapPut:
			s = slices.Insert(s, at, key, op.Args[1])
		case op.Method == MapGet && present:
			result = history.Result{Value: s[at+1], OK: true}
		case present:
			s, result.OK = slices.Delete(s, at, at+2), op.Method == MapRemove
		}
		return s, result, true
	},
	ReadOnly: func(op history.Op, got history.Result) bool {
		return op.Method == MapGet || op.Method == MapRemove && !got.OK
	},
	Describe: func(s history.State) string {
		const shown = 8
		if len(s) == 0 {
			return "was empty"
		}
		var entries []string
		for entry := range slices.Chunk(s[:min(len(s), 2*shown)], 2) {
			entries = append(entries, fmt.Sprintf("%d: %d", entry[0], entry[1]))
		}
		if more := len(s)/2 - shown; more > 0 {
			entries = append(entries, fmt.Sprintf("… %d more", more))
		}
		return "held {" + strings.Join(entries, ", ") + "}"
	},
}
