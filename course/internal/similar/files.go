package similar

import (
	"context"
	"maps"
	"slices"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/similar/tokens"
)

// File is one file of a pair's side.
type File struct {
	Name, Text string
	Shared     []Span // in order, and apart
}

// Span is a run of lines that hold shared code.
type Span struct {
	First, Last int // from 1
	// Where the other side has the code of the first line.
	OtherFile string
	OtherLine int
}

// Files gives the source of both sides, with the parts that made them a pair.
func (p Pair) Files(ctx context.Context, book *gradebook.Book) (a, b []File, err error) {
	var sides [2]side
	for i, w := range []Work{p.A, p.B} {
		if sides[i].files, err = w.files(ctx, book); err != nil {
			return nil, nil, err
		}
		sides[i].locate(p)
	}
	return sides[0].against(sides[1]), sides[1].against(sides[0]), nil
}

type side struct {
	files  map[string][]byte
	breaks map[string][]int // the offsets of each file's line feeds
	runs   []run
	first  map[fingerprint]tokens.Unit
}

// run is the tokens behind one shared print.
type run struct {
	print  fingerprint
	tokens tokens.Unit
}

func (s *side) locate(p Pair) {
	s.breaks, s.first = map[string][]int{}, map[fingerprint]tokens.Unit{}
	for name, text := range s.files {
		for i, c := range text {
			if c == '\n' {
				s.breaks[name] = append(s.breaks[name], i)
			}
		}
	}
	p.starter.beyond(s.files, func(f fingerprint, neighbours tokens.Unit) {
		if _, shared := slices.BinarySearch(p.shared, f); shared {
			if s.runs = append(s.runs, run{f, neighbours}); s.first[f] == nil {
				s.first[f] = neighbours
			}
		}
	})
}

func (s *side) line(t tokens.Token) int {
	before, _ := slices.BinarySearch(s.breaks[t.File], t.Offset)
	return before + 1
}

func (s *side) against(other side) (files []File) {
	twins := map[string]map[int]tokens.Token{} // by file and line
	for name := range s.files {
		twins[name] = map[int]tokens.Token{}
	}
	for _, r := range s.runs {
		theirs := other.first[r.print]
		for i, t := range r.tokens[:min(len(r.tokens), len(theirs))] {
			twins[t.File][s.line(t)] = theirs[i]
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.files)) {
		f := File{Name: name, Text: string(s.files[name])}
		for _, line := range slices.Sorted(maps.Keys(twins[name])) {
			if n := len(f.Shared); n > 0 && f.Shared[n-1].Last == line-1 {
				f.Shared[n-1].Last = line
			} else {
				twin := twins[name][line]
				f.Shared = append(f.Shared, Span{line, line, twin.File, other.line(twin)})
			}
		}
		files = append(files, f)
	}
	return files
}
