package historyfile

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
)

const tidy = "q = queue\nZoë q.Enqueue(-3)\nB q.Dequeue()\nZoë q: void\nB q: -3\n"

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestWhatPeopleTypeMeansTheSame(t *testing.T) {
	want := []Row{{2, "Zoë", "q.Enqueue(-3)", "lines 2, 4", ""}, {3, "B", "q.Dequeue() → -3", "lines 3, 5", ""}}
	for name, text := range map[string]string{
		"tidy":                 tidy,
		"Notepad":              "\ufeff" + strings.ReplaceAll(tidy, "\n", "\r\n"),
		"CR alone":             strings.ReplaceAll(tidy, "\n", "\r"),
		"PowerShell":           inUTF16(binary.LittleEndian, "\ufeff"+tidy),
		"UTF-16 without a BOM": inUTF16(binary.BigEndian, tidy),
		"Latin-1":              strings.ReplaceAll(tidy, "ë", "\xeb"),
		"tight":                "q=queue\nZoë:q.enq(-3);\nB q.deq\nZoë q:\nB q:-3",
		"loose":                " q = Queue # é\n\tZoë\tQ . ENQUEUE ( -03 )\nB  q.dequeue( )\nZoë q : OK\nB q :  -3  ",
		"with Go's comments":   strings.ReplaceAll(tidy, "\n", " // so far\n"),
		"from a slide":         "q\u00a0= queue\nZoë q.Enqueue（−3）\nB\u200b q.Dequeue()\nZoë q： “void”\nB q: –3",
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, parse(t, []byte(text)).Linearizable().Calls) })
	}
}

func TestAccentsMayBeLooseThroughout(t *testing.T) {
	assert.Equal(t, history.Holds, parse(t, []byte(strings.ReplaceAll(tidy, "ë", "e\u0308"))).Linearizable().Verdict)
}

// typed reads a history whose lines are joined by bars.
func typed(text string) []byte { return []byte(strings.ReplaceAll(text, "|", "\n")) }

func TestMistakesNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing":                               "there is no history here",
		"q = heap":                                `line 1: unknown kind of object "heap"`,
		"q = queue|q = stack":                     "line 2: q is declared twice",
		"A q.enq(1)":                              "line 1: unknown object q",
		"q = queue||A q.enq(1":                    "line 3: cannot read",
		"q = queue|A q.push(1)":                   "line 2: q is a queue, which has no method push; it has Enqueue, Dequeue",
		"q = queue|A q.deq() → 1":                 "line 2: a call and its response take a line each",
		"q = queue|A q.enq(1): void":              "line 2: a call and its response take a line each",
		"s = set|A s.add(é)|B s.add(e\u0301)":     "line 3: the accent in e\u0301 is saved differently from that in line 2",
		"m = map|A m.put(1)":                      "line 2: m.Put takes two arguments, not 1",
		"q = queue|A q.enq()":                     "line 2: q.Enqueue takes one argument, not 0",
		"q = queue|A q.enq(1.5)":                  `line 2: "1.5" cannot be an argument`,
		"q = queue|A q.enq(empty)":                `line 2: "empty" cannot be an argument`,
		"q = queue|A q: void":                     "line 2: a response for A, which has no pending call",
		"q = queue|A q.enq(1)|A q: 1":             `line 3: q.Enqueue (line 2) returns void, not "1"`,
		"q = queue|A q.deq()|A q: emtpy":          `line 3: q.Dequeue (line 2) returns an item or empty, not "emtpy"`,
		"s = set|A s.add(1)|A s: void":            "line 3: s.Add (line 2) returns true or false",
		"r = register|A r.read()|A r: empty":      "line 3: r.Read (line 2) returns a whole number",
		"p = queue|q = queue|A p.deq()|A q: 1":    "line 4: a response from q, but the pending call of A is p.Dequeue()",
		"p = queue|q = queue|A p.deq()|A q.deq()": "line 4: A calls again",
	} {
		_, err := Parse(typed(text))
		assert.ErrorContains(t, err, want, text)
	}
}

func verdicts(t *Transcript) [3]history.Verdict {
	return [3]history.Verdict{t.Linearizable().Verdict, t.SequentiallyConsistent().Verdict, t.QuiescentlyConsistent().Verdict}
}

func TestVerdicts(t *testing.T) {
	const yes, no = history.Holds, history.Violated
	const staleRead = "A r.write(1)|A r: void|A r.read()|A r: 0"
	for name, tc := range map[string]struct {
		text string
		want [3]history.Verdict // linearizable, sequential, quiescent
	}{
		"no calls":                       {"c = counter", [3]history.Verdict{yes, yes, yes}},
		"a pending call may take effect": {"s = stack|A s.push(x)|B s.pop()|B s: x", [3]history.Verdict{yes, yes, yes}},
		"a read from the future":         {"r = register|A r.read()|A r: 1|B r.cas(0, 1)|B r: true", [3]history.Verdict{no, yes, no}},
		"a pending call keeps it busy":   {"r = register|B r.read()|" + staleRead, [3]history.Verdict{no, no, yes}},
		"but not another object":         {"r = register|c = counter|B c.next()|" + staleRead, [3]history.Verdict{no, no, no}},
		"a map keeps the last value": {
			"m = map|A m.put(k, 1)|A m:|A m.store(j, 3)|A m:|A m.put(k, 2)|A m:|A m.get(k)|A m: 2|A m.load(j)|A m: 3|A m.get(1)|A m: nil",
			[3]history.Verdict{yes, yes, yes},
		},
		"a map forgets one key": {
			"m = map|A m.put(2, 1)|A m:|A m.put(1, 2)|A m:|A m.delete(1)|A m:|A m.remove(1)|A m: false|A m.remove(2)|A m: true|A m.get(2)|A m: empty",
			[3]history.Verdict{yes, yes, yes},
		},
		"a stale value in a map": {"m = map|A m.put(k, 1)|A m:|A m.put(k, 2)|A m:|B m.get(k)|B m: 1", [3]history.Verdict{no, yes, no}},
		"a map's keys need one order": {
			"m = map|A m.put(x, 1)|A m:|B m.put(y, 1)|B m:|A m.get(y)|A m: empty|B m.get(x)|B m: empty", [3]history.Verdict{no, no, no},
		},
		"huge numbers stay apart": {
			"s = set|A s.add(2000000000)|A s: true|A s.add(A)|A s: true|A s.add(99999999999999999999)|A s: true",
			[3]history.Verdict{yes, yes, yes},
		},
		"two queues need one order": {
			"p = queue|q = queue|A p.enq(x)|A p:|B q.enq(y)|B q:|A q.enq(x)|A q:|B p.enq(y)|B p:|A p.deq()|A p: y|B q.deq()|B q: x",
			[3]history.Verdict{no, no, no},
		},
		"two queues have one order": {
			"p = queue|q = queue|A p.enq(x)|A p:|B q.enq(y)|B q:|A q.enq(x)|A q:|B p.enq(y)|B p:|A p.deq()|A p: y|B q.deq()|B q: y",
			[3]history.Verdict{no, yes, no},
		},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, tc.want, verdicts(parse(t, typed(tc.text)))) })
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(tidy))
	f.Add([]byte(inUTF16(binary.LittleEndian, tidy)))
	f.Add(typed("r = register|s = set|k = stack|A r.cas(0, x)|B s.add(1)|C k.pop|A r: true|B s: false|C k: x|A k.push(x)"))
	f.Add(typed("m = map|A m.put(k, 1)|B m.get(k)|B m: 1|B m.remove(k)|B m: true"))
	f.Add(typed("r = register|A r.write(x)|B r.read()|B r: x|B r.read()|B r: 0"))
	f.Fuzz(func(t *testing.T, data []byte) {
		transcript, err := Parse(data)
		if mistake, ok := errors.AsType[*LineError](err); ok {
			require.NotEmpty(t, lines(data)[mistake.Line-1])
		}
		if err != nil || len(transcript.calls) > 16 {
			return
		}
		linearizable := transcript.Linearizable().Verdict == history.Holds
		for name, condition := range conditions {
			if j, err := condition.Judge(transcript); err == nil && linearizable {
				assert.Equal(t, history.Holds, j.Verdict, name)
			}
		}
	})
}
