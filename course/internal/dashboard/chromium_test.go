//go:build slow

package dashboard

import (
	"bufio"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/internal/browsertest"
)

// browser drives one tab of Chromium by its DevTools protocol, so keys and clicks are real, and the
// pages keep their own security policy.
type browser struct {
	t         *testing.T
	commands  *os.File
	answers   *bufio.Reader
	session   string
	sent      int
	questions int // how often it has asked whether to leave a page, and been told to stay
}

type params map[string]any

func newBrowser(t *testing.T) *browser {
	in, commands, err := os.Pipe()
	require.NoError(t, err)
	answers, out, err := os.Pipe()
	require.NoError(t, err)
	cmd := browsertest.Command(t.Context(), t, "--remote-debugging-pipe", "--window-size=1300,900")
	cmd.ExtraFiles = []*os.File{in, out}
	require.NoError(t, cmd.Start())
	in.Close()
	out.Close()
	t.Cleanup(func() {
		_ = cmd.Wait() // it ends by being stopped
		commands.Close()
		answers.Close()
	})
	b := &browser{t: t, commands: commands, answers: bufio.NewReader(answers)}
	target := b.call("Target.createTarget", params{"url": "about:blank"}).TargetID
	b.session = b.call("Target.attachToTarget", params{"targetId": target, "flatten": true}).SessionID
	b.call("Page.enable", nil)
	return b
}

type result struct {
	TargetID, SessionID string
	Result              struct {
		Value    json.RawMessage
		ObjectID string
	}
}

func (b *browser) send(method string, with params) int {
	b.sent++
	message, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  params `json:"params,omitempty"`
	}{b.sent, b.session, method, with})
	require.NoError(b.t, err)
	_, err = b.commands.Write(append(message, 0))
	require.NoError(b.t, err)
	return b.sent
}

// call gives an empty result for a command that failed, as one may while a page is being left.
func (b *browser) call(method string, with params) result {
	for id := b.send(method, with); ; {
		text, err := b.answers.ReadBytes(0)
		require.NoError(b.t, err, "the browser has ended")
		var message struct {
			ID     int
			Method string
			Result result
		}
		require.NoError(b.t, json.Unmarshal(text[:len(text)-1], &message))
		if message.ID == id {
			return message.Result
		} else if message.Method == "Page.javascriptDialogOpening" {
			b.questions++
			b.send("Page.handleJavaScriptDialog", params{"accept": false})
		}
	}
}

// value gives that of an expression, in JSON. $ finds an element.
func (b *browser) value(expression string) string {
	script := `(($) => document.readyState === "complete" && (` + expression + `))((s) => document.querySelector(s))`
	return string(b.call("Runtime.evaluate", params{"expression": script, "returnByValue": true}).Result.Value)
}

// expect waits until a condition holds.
func (b *browser) expect(condition string) {
	b.t.Helper()
	for start := time.Now(); b.value("!!("+condition+")") != "true"; time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > 30*time.Second {
			require.Fail(b.t, "this never held: "+condition, b.value(`location + " " + document.body.innerText`))
		}
	}
}

func (b *browser) shows(selector, text string) {
	b.t.Helper()
	b.expect("$(" + strconv.Quote(selector) + ").textContent.includes(" + strconv.Quote(text) + ")")
}

func (b *browser) click(selector string) {
	b.t.Helper()
	element := "$(" + strconv.Quote(selector) + ")"
	var at struct{ X, Y, Width, Height float64 }
	place := element + `.scrollIntoView({block: "center"}), ` + element + ".getClientRects()[0].toJSON()"
	// The page that had the element may be left before it is measured.
	for tries := 0; ; tries++ {
		b.expect(element)
		err := json.Unmarshal([]byte(b.value(place)), &at)
		if err == nil {
			break
		}
		require.Less(b.t, tries, 20, "%s has no place on the page: %v", selector, err)
	}
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", params{"type": kind, "x": at.X + at.Width/2, "y": at.Y + at.Height/2, "button": "left", "clickCount": 1})
	}
}

// write types text, key by key.
func (b *browser) write(text string) { b.press(strings.Split(text, "")...) }

func (b *browser) press(keys ...string) {
	for _, key := range keys {
		key, control := strings.CutPrefix(key, "Ctrl+")
		event := params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": map[string]int{"Enter": 13, "Escape": 27, "Tab": 9}[key]}
		switch {
		case control:
			event["modifiers"] = 2
		case key == "Enter":
			event["text"] = "\r"
		case len(key) == 1:
			event["text"] = key
		}
		b.call("Input.dispatchKeyEvent", event)
		b.call("Input.dispatchKeyEvent", params{"type": "keyUp", "key": key})
	}
}
