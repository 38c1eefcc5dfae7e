package githubapi

import (
	"bytes"
	"io"
	"net/http"
	"sync"

	"github.com/google/go-github/v60/github"
)

// maxRemembered is the bytes of answers that are kept, enough for a class of some thousands.
const maxRemembered = 64 << 20

// answers holds the last answer from each address that is polled.
type answers struct {
	mu    sync.Mutex
	byURL map[string]answer
	bytes int
}

type answer struct {
	header http.Header
	body   []byte
}

// polling makes a client for a read that is repeated. It asks whether the last answer still holds,
// and a yes costs none of the hour's requests. A list must have its newest item first, or its
// first page could stay the same while it gains a second.
func (c *Client) polling() *github.Client {
	return c.through(func(r *http.Request) (*http.Response, error) {
		last, known := c.polled.get(r.URL.String())
		if known {
			r = r.Clone(r.Context())
			r.Header.Set("If-None-Match", last.header.Get("ETag"))
		}
		response, err := c.signed(r)
		switch {
		case err != nil:
			return nil, err
		case response.StatusCode == http.StatusNotModified && known:
			response.StatusCode, response.Header = http.StatusOK, last.header.Clone()
		case response.StatusCode == http.StatusOK && response.Header.Get("ETag") != "":
			last.header = response.Header.Clone()
			last.body, _ = io.ReadAll(response.Body) // the wire has it in memory
			c.polled.put(r.URL.String(), last)
		default:
			return response, nil
		}
		response.Body = io.NopCloser(bytes.NewReader(last.body))
		return response, nil
	})
}

func (a *answers) get(url string) (answer, bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	last, known := a.byURL[url]
	return last, known
}

// put makes room by forgetting any others, which costs each of them one full request.
func (a *answers) put(url string, latest answer) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.bytes += len(latest.body) - len(a.byURL[url].body)
	a.byURL[url] = latest
	for other, old := range a.byURL {
		if a.bytes <= maxRemembered {
			break
		}
		a.bytes -= len(old.body)
		delete(a.byURL, other)
	}
}
