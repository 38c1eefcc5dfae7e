package render

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"lockstep/grader/report"
	"lockstep/internal/tty"
)

const (
	margin       = 2
	detailColumn = 16 // past the longest name of a check
)

// Report writes every exercise, then the score.
func (t Terminal) Report(w io.Writer, r report.Report) error {
	p := &printer{Terminal: t}
	var failed []string
	for i, e := range r.Exercises {
		p.exercise(e)
		// Most of a term's exercises are missing for most of the term, so those stand close together.
		if last := i == len(r.Exercises)-1; last || e.Status != report.Missing || r.Exercises[i+1].Status != report.Missing {
			p.newline()
		}
		if e.Status == report.Fail {
			failed = append(failed, e.ID)
		}
	}
	if len(r.Exercises) > 1 && len(failed) > 0 {
		p.put(red, "Failed: ")
		p.prose(plain, strings.Join(failed, ", "))
	}
	p.put(bold, "Score: "+total(r))
	if len(r.Exercises) > 1 {
		p.put(plain, " ("+tally(r)+")")
	}
	p.newline()
	for _, note := range caveats(r) {
		p.prose(yellow, note)
	}
	return p.writeTo(w)
}

// Exercise writes the checks and findings of one exercise.
func (t Terminal) Exercise(w io.Writer, e report.Exercise) error {
	p := &printer{Terminal: t}
	p.exercise(e)
	return p.writeTo(w)
}

// Replay writes how a replayed run ended. Its trace is shown in full, however long.
func (t Terminal) Replay(w io.Writer, e report.Exercise) error {
	p := &printer{Terminal: t}
	found := findings(e)
	for _, f := range found {
		p.finding(e.ID, f, everyRow)
	}
	for _, f := range exhibits(e) {
		p.exhibit(e.ID, f, everyRow)
	}
	if len(found)+len(exhibits(e)) == 0 {
		p.status(e.Status)
		p.prose(plain, e.ID+": "+cmp.Or(e.Reason, "this run no longer fails. Others may: check the exercise again."))
	}
	return p.writeTo(w)
}

func (p *printer) exercise(e report.Exercise) {
	p.status(e.Status)
	p.put(bold, e.ID+"  "+exerciseScore(e))
	if e.Status == report.Missing {
		p.tab(p.column + gap)
		p.prose(faint, e.Reason)
		return
	}
	if e.Provisional {
		p.put(yellow, " (provisional)")
	}
	p.newline()
	if e.Reason != "" {
		p.tab(margin)
		p.prose(plain, e.Reason)
	}
	for _, c := range e.Checks {
		p.check(c)
	}
	for _, remark := range remarks(e) {
		p.tab(margin)
		p.prose(faint, remark)
	}
	for _, f := range findings(e) {
		p.newline()
		p.finding(e.ID, f, screenful)
	}
	for _, f := range exhibits(e) {
		p.newline()
		p.exhibit(e.ID, f, screenful)
	}
}

func (p *printer) status(status report.Status) {
	p.put(inkOf(status), strings.ToUpper(string(status)))
	p.put(plain, " ")
}

func (p *printer) check(c report.Check) {
	p.verdict(margin, c.Status, string(c.Name), outcome(c))
	for _, promise := range c.Promises {
		if c.Status != report.Skip {
			p.verdict(2*margin, promise.Status, promise.Name, measure(promise))
		}
		for _, m := range promise.Measures {
			p.verdict(3*margin, m.Status, m.Name+":", speed(m))
		}
	}
}

func (p *printer) verdict(indent int, status report.Status, name, detail string) {
	p.tab(indent)
	p.put(inkOf(status), symbol(status))
	p.put(plain, " "+name)
	if detail == "" {
		p.newline()
		return
	}
	p.tab(max(detailColumn, p.column+gap))
	if status == report.Pass || status == report.Skip {
		p.prose(faint, detail)
	} else {
		p.prose(plain, detail)
	}
}

func (p *printer) finding(id string, f *report.Finding, maxRows int) {
	headline := id + ": " + title(f)
	if how := origin(f); how != "" {
		headline += " (" + how + ")"
	}
	p.status(report.Fail)
	p.proof(headline, f, maxRows)
}

func (p *printer) exhibit(id string, f *report.Finding, maxRows int) {
	p.status(report.Pass)
	p.proof(id+": "+triumph(f), f, maxRows)
}

// proof ends the line with a headline, and shows the run and what is wrong with it.
func (p *printer) proof(headline string, f *report.Finding, maxRows int) {
	p.prose(bold, headline)
	p.newline()
	if f.Trace != nil && len(f.Trace.Events) > 0 {
		p.trace(f.Trace, maxRows)
		p.newline()
	}
	p.site(f)
	p.tab(margin)
	p.prose(plain, f.Message)
	p.spots(f.Spots)
	if f.Replay != "" && p.ReplayCommand != "" {
		// Never wrapped, so that it can be pasted.
		p.tab(margin)
		p.put(faint, "Run it again: ")
		p.put(cyan, p.ReplayCommand+" "+f.Replay)
		p.newline()
	}
}

// spots quotes each line once, above all that it costs.
func (p *printer) spots(spots []report.Spot) {
	if len(spots) > 0 {
		p.newline()
	}
	for i, spot := range spots {
		if slices.IndexFunc(spots, func(s report.Spot) bool { return s.Site == spot.Site }) < i {
			continue
		}
		p.quote(spot.Site, harmless(spot.Code))
		for _, same := range spots[i:] {
			if same.Site == spot.Site {
				p.tab(3 * margin)
				p.prose(plain, same.Cost)
			}
		}
	}
}

// site names the line at fault.
func (p *printer) site(f *report.Finding) {
	if f.File != "" && !strings.HasPrefix(f.Message, place(f.Site)) && len(f.Spots) == 0 {
		p.quote(f.Site, sourceLine(f))
	}
}

// quote names a line in the form that editors follow, with its code if there is room.
func (p *printer) quote(site report.Site, code string) {
	p.tab(margin)
	p.put(cyan, place(site))
	if code != "" && p.column+2+tty.Width(code) <= p.Width {
		p.put(plain, ": "+code)
	}
	p.newline()
}

func sourceLine(f *report.Finding) string {
	if f.Trace == nil {
		return ""
	}
	for _, source := range f.Trace.Sources {
		if source.File == f.File && f.Line >= 1 && f.Line <= len(source.Lines) {
			return harmless(strings.TrimSpace(source.Lines[f.Line-1]))
		}
	}
	return ""
}

func inkOf(status report.Status) ink {
	switch status {
	case report.Pass:
		return green
	case report.Fail:
		return red
	case report.Error:
		return magenta
	case report.Skip:
		return faint
	default:
		return yellow
	}
}
