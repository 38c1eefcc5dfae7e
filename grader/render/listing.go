package render

import (
	"regexp"
	"slices"
	"strconv"

	"lockstep/grader/report"
)

// listing is a source file, with the lines that a finding points at.
type listing struct {
	File  string
	Lines []listedLine
	Folds bool // some lines are far
}

type listedLine struct {
	Number int
	Spans  []Span
	Blamed bool     // it is the finding's own line
	Named  bool     // some part of the finding points at it
	Far    bool     // from all those
	Costs  []string // of its spots
}

// nearLines is how many lines on each side of a named one are shown at first.
const nearLines = 6

var namedLine = regexp.MustCompile(`(\S+\.go):(\d+)`)

// listings gives the files of a finding, its own first.
func listings(f *report.Finding) (all []listing) {
	if f.Trace == nil {
		return nil
	}
	named := namedSites(f)
	for _, source := range f.Trace.Sources {
		l := listing{File: source.File}
		for i, spans := range Coloured(source.Lines) {
			site := report.Site{File: source.File, Line: i + 1}
			line := listedLine{Number: i + 1, Spans: spans, Blamed: site == f.Site, Named: named[site]}
			for _, spot := range f.Spots {
				if spot.Site == site {
					line.Costs = append(line.Costs, spot.Cost)
				}
			}
			l.Lines = append(l.Lines, line)
		}
		if l.fold(); l.File == f.File {
			all = slices.Insert(all, 0, l)
		} else {
			all = append(all, l)
		}
	}
	return all
}

func (l *listing) fold() {
	named := func(line listedLine) bool { return line.Named }
	if !slices.ContainsFunc(l.Lines, named) {
		return
	}
	for i := range l.Lines {
		if !slices.ContainsFunc(l.Lines[max(0, i-nearLines):min(len(l.Lines), i+nearLines+1)], named) {
			l.Lines[i].Far, l.Folds = true, true
		}
	}
}

func namedSites(f *report.Finding) map[report.Site]bool {
	named := map[report.Site]bool{f.Site: true}
	for _, match := range namedLine.FindAllStringSubmatch(f.Message, -1) {
		line, _ := strconv.Atoi(match[2]) // too large a number is no line
		named[report.Site{File: match[1], Line: line}] = true
	}
	for _, spot := range f.Spots {
		named[spot.Site] = true
	}
	for _, line := range f.CacheLines {
		for _, taker := range line.Takers {
			named[taker.Site] = true
		}
	}
	return named
}

// unlisted gives the spots that no listing has a line for.
func unlisted(f *report.Finding) []report.Spot {
	return slices.DeleteFunc(slices.Clone(f.Spots), func(spot report.Spot) bool {
		return f.Trace != nil && slices.ContainsFunc(f.Trace.Sources, func(source report.Source) bool {
			return source.File == spot.File && spot.Line >= 1 && spot.Line <= len(source.Lines)
		})
	})
}
