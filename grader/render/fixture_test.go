package render

import (
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

const queueFile = "queues/lockfree/queue.go"

func call(thread int, text string) report.Event {
	return report.Event{Kind: report.EventCall, Thread: thread, Text: text}
}

func returns(thread int, result string) report.Event {
	return report.Event{Kind: report.EventReturn, Thread: thread, Text: result}
}

func step(thread int, text string, line int) report.Event {
	return report.Event{Kind: report.EventStep, Thread: thread, Text: text, Site: report.Site{File: queueFile, Line: line}}
}

func blamed(event report.Event) report.Event {
	event.Blamed = true
	return event
}

func hiddenEnqueue() *report.Finding {
	return &report.Finding{
		Kind: report.KindConsistency, Title: "not linearizable", FoundIn: 212, Replay: "queues/lockfree:schedules:abc",
		Message: "Enqueue(2) had returned before Dequeue began and nothing else was removed, so Dequeue had to return 1 or 2.",
		Site:    report.Site{File: queueFile, Line: 3},
		Trace: &report.Trace{
			Object: "New()", Calls: 3, Legend: []string{"node#2 has value 1"},
			Threads: []string{"thread 0", "thread 1"},
			Events: []report.Event{
				call(0, "Enqueue(1)"), step(0, "tail.Swap(node#2)", 1),
				call(1, "Enqueue(2)"), returns(1, ""),
				call(1, "Dequeue()"), step(1, "node#1.next.Load() → nil", 3), blamed(returns(1, "empty")),
				step(0, "node#1.next.Store(node#2)", 2), returns(0, ""),
			},
			Sources: []report.Source{{File: queueFile, Lines: []string{
				"\tlast := q.tail.Swap(fresh)", "\tlast.next.Store(fresh)", "\tfirst := sentinel.next.Load()",
			}}},
		},
	}
}

func failed(f *report.Finding) report.Exercise {
	return report.Exercise{
		ID: "queues/lockfree", Status: report.Fail, Score: new(2.0), MaxScore: 10,
		Checks: []report.Check{
			{Name: exercise.Build, Status: report.Pass},
			{Name: exercise.Schedules, Status: report.Fail, Finding: f},
		},
	}
}

func reportOf(exercises ...report.Exercise) report.Report {
	r := report.Report{Version: "test", Exercises: exercises}
	for _, e := range exercises {
		r.MaxScore += e.MaxScore
		r.Provisional = r.Provisional || e.Provisional
		if e.Score != nil {
			r.Score += *e.Score
		}
	}
	return r
}

// saying has the same text in every place that a student's code can reach.
func saying(text string) report.Report {
	site := report.Site{File: text, Line: 1}
	e := failed(&report.Finding{
		Title: text, Message: text, Site: site, Replay: text, Spots: []report.Spot{{Site: site, Cost: text}, {Cost: text, Code: text}},
		CacheLines: []report.CacheLine{{
			Words: []report.Word{{Name: text}}, Takers: []report.Taker{{Site: site, Word: text, Threads: text}}, Turns: []report.Turn{{Word: text}},
		}},
		Trace: &report.Trace{
			Object: text, Legend: []string{text}, Threads: []string{text},
			Events:  []report.Event{call(0, text), {Kind: report.EventStep, Text: text, Site: site, View: 1}, returns(0, text), call(7, text)},
			Sources: []report.Source{{File: text, Lines: []string{text}}},
			Order:   &report.LegalOrder{Start: text, Calls: []report.Placed{{Text: text, Then: text}}, Stuck: []report.Placed{{Text: text, Then: text}}},
			Heap:    &report.Heap{Views: [][]int{{0, 7}}, Nodes: []report.Node{{Name: text, Fields: []report.Field{{Name: text, Value: text, To: text}}}}},
		},
	})
	e.Reason = text
	e.Checks = append(e.Checks, report.Check{
		Status: report.Inconclusive, Reason: text, Promises: []report.Promise{{Name: text, Unit: text}},
	})
	return reportOf(e)
}
