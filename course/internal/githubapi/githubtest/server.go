// Package githubtest is a GitHub on loopback, for tests. It keeps state, serves real git repositories,
// holds its clients to GitHub's limits, and fails in the ways that it is told to.
package githubtest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// What every server starts with.
const (
	Org        = "mpp"
	Instructor = "prof" // who owns Token
	Token      = "ghp_0123456789secret"
	AppID      = 77
)

// Clock is a time that moves only when somebody sleeps.
type Clock struct {
	mu  sync.Mutex
	now time.Time
}

// Now gives the time.
func (c *Clock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

// Set jumps to a time.
func (c *Clock) Set(t time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now = t
}

// Sleep returns at once, d later.
func (c *Clock) Sleep(ctx context.Context, d time.Duration) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now = c.now.Add(d)
	return ctx.Err()
}

// Settings are what a test may change, through [Server.Set].
type Settings struct {
	Fault          func(*http.Request) Fault // asked before each call to the API
	BeforePush     func(repo string)         // runs when git has seen the refs and not yet sent its update
	PageSize       int                       // the most items on a page
	NotReady       int                       // how many reads a new repository fails
	Moved          int                       // the status of a write to a repository's old name
	DefaultBranch  string                    // of new repositories
	BasePermission string
	Scopes         string            // of Token; empty for a fine-grained one
	Permissions    map[string]string // of the App
	Unlimited      bool              // writes may come at any pace
	HideAccess     bool              // nobody is owned to be a collaborator
	NoActivity     bool              // as on Gitea
	Webhook        string            // where pushes are announced
	Secret         string
}

// Server is the fake. Whatever a client does against the rules fails the test.
type Server struct {
	URL   string // of the API
	Clock *Clock

	t        testing.TB
	dir      string
	mux      *http.ServeMux
	contract *contract

	mu sync.Mutex
	Settings
	lastID int64
	users  []*user
	repos  []*Repo
	tokens map[string]*user
	writes []time.Time
	reads  int
	spared int // reads that were answered with 304

	quiet, noWrites time.Time // the client was told to wait until then
}

// New starts a server that ends with the test.
func New(t testing.TB) *Server {
	s := &Server{t: t, dir: t.TempDir(), mux: http.NewServeMux(), contract: loadContract(t), Clock: &Clock{now: time.Now().Truncate(time.Second)}}
	s.Settings = Settings{
		PageSize: 100, Moved: http.StatusMovedPermanently, DefaultBranch: "main", BasePermission: "none", Scopes: "repo, workflow, admin:org",
		Permissions: map[string]string{"administration": "write", "checks": "write", "contents": "write", "workflows": "write"},
	}
	s.AddUsers(Instructor)
	s.tokens = map[string]*user{Token: s.users[0]}
	s.routes()
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.URL = server.URL + "/"
	return s
}

// Set changes the settings.
func (s *Server) Set(change func(*Settings)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.Settings)
}

// Requests counts the calls to the API so far.
func (s *Server) Requests() (reads, writes int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reads, len(s.writes)
}

// Spent counts the reads that GitHub charges to the hour's quota.
func (s *Server) Spent() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reads - s.spared
}

func (s *Server) nextID() int64 {
	s.lastID++
	return 1<<32 + s.lastID // GitHub's no longer fit in 32 bits
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if strings.HasPrefix(r.URL.Path, "/git/") {
		s.serveGit(w, r)
		return
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return // the client has gone
	}
	s.mu.Lock()
	choose := s.Fault
	s.mu.Unlock()
	fault := None
	if choose != nil {
		fault = choose(r)
	}
	answer := s.answer(r, body, fault)
	maps.Copy(w.Header(), answer.Header())
	switch fault {
	case DropBefore, DropAfter:
		panic(http.ErrAbortHandler)
	case BreakOff:
		w.Header().Set("Content-Length", strconv.Itoa(answer.Body.Len()+1))
	case FailAfter:
		http.Error(w, "Bad Gateway", http.StatusBadGateway)
		return
	}
	w.WriteHeader(answer.Code)
	_, _ = w.Write(answer.Body.Bytes())
}

func (s *Server) answer(r *http.Request, body []byte, fault Fault) *httptest.ResponseRecorder {
	s.mu.Lock()
	defer s.mu.Unlock()
	answer := httptest.NewRecorder()
	answer.Header().Set("Date", s.Clock.Now().UTC().Format(http.TimeFormat))
	s.police(r)
	if !s.refuse(answer, r, fault) {
		r.Body = io.NopCloser(bytes.NewReader(body))
		s.mux.ServeHTTP(answer, r)
	}
	if err := s.contract.check(r, body, answer); err != nil {
		s.t.Errorf("%s %s breaks GitHub's description: %.300v", r.Method, r.URL, err)
	}
	if r.Method == http.MethodGet && answer.Code == http.StatusOK {
		tag := fmt.Sprintf(`W/"%x"`, sha256.Sum256(answer.Body.Bytes()))
		if answer.Header().Set("ETag", tag); r.Header.Get("If-None-Match") == tag {
			s.spared++
			answer.Code = http.StatusNotModified
			answer.Header().Del("Link")
			answer.Body.Reset()
		}
	}
	return answer
}

// object is JSON in the making.
type object = map[string]any

// call is one request, with who makes it and the repository that its path names.
type call struct {
	*http.Request
	header http.Header // of the answer
	user   *user
	repo   *Repo
}

func (c call) decode(into any) { _ = json.NewDecoder(c.Body).Decode(into) }

func problem(code int, message string) (int, any) {
	return code, object{"message": message, "documentation_url": "https://docs.example/rest"}
}

func notFound() (int, any) { return problem(http.StatusNotFound, "Not Found") }

func send(w http.ResponseWriter, code int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	if body != nil {
		_ = json.NewEncoder(w).Encode(body)
	}
}

func (s *Server) handle(pattern string, handler func(call) (int, any)) {
	s.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		code, body := s.dispatch(call{Request: r, header: w.Header()}, handler)
		send(w, code, body)
	})
}

func (s *Server) dispatch(c call, handler func(call) (int, any)) (int, any) {
	if c.user = s.caller(c.Request); c.user == nil {
		return problem(http.StatusUnauthorized, "Bad credentials")
	}
	if org := c.PathValue("org"); org != "" && org != Org {
		return notFound()
	}
	name := c.PathValue("repo")
	if name == "" {
		return handler(c)
	}
	if c.repo = s.repo(name); c.repo == nil || !c.repo.ready() {
		return notFound()
	}
	if !strings.EqualFold(c.repo.Name, name) {
		c.header.Set("Location", strings.Replace(c.URL.RequestURI(), Org+"/"+name, Org+"/"+c.repo.Name, 1))
		if c.Method == http.MethodGet {
			return problem(http.StatusMovedPermanently, "Moved Permanently")
		}
		return problem(s.Moved, "Moved")
	}
	return handler(c)
}

// page cuts one out of a list, by number or, with "after", by cursor.
func (s *Server) page(c call, key string, items []object) []object {
	query := c.URL.Query()
	size, err := strconv.Atoi(query.Get("per_page"))
	if err != nil {
		size = 30
	}
	size = min(size, s.PageSize)
	number, _ := strconv.Atoi(query.Get(key))
	number = max(number, 1)
	if number*size < len(items) {
		query.Set(key, strconv.Itoa(number+1))
		c.header.Set("Link", fmt.Sprintf(`<%s%s?%s>; rel="next"`, s.URL, c.URL.Path[1:], query.Encode()))
	}
	return append([]object{}, items[min((number-1)*size, len(items)):min(number*size, len(items))]...)
}
