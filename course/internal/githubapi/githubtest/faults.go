package githubtest

import (
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Fault is a way for a call to go wrong.
type Fault int

// The faults. The last three strike after the call has taken effect.
const (
	None           Fault = iota
	PrimaryLimit         // 403, until the time of a reset
	SecondaryLimit       // 403 with Retry-After
	SilentLimit          // 403 that says so only in words
	TooMany              // 429 with Retry-After
	Spammed              // 422 with the code "abuse"; only for a write
	TooManyRepos         // 403 that names no limit; only for a write
	Fail                 // 503
	DropBefore
	DropAfter
	BreakOff  // in the middle of the answer
	FailAfter // 502
)

// Faults lists them all, by name.
var Faults = map[string]Fault{
	"primary limit": PrimaryLimit, "secondary limit": SecondaryLimit, "silent limit": SilentLimit, "429": TooMany, "503": Fail,
	"spammed": Spammed, "too many repositories": TooManyRepos,
	"dropped before": DropBefore, "dropped after": DropAfter, "broken off": BreakOff, "502 after": FailAfter,
}

// Storm lets every kind of fault strike, one call in oneIn.
func Storm(seed uint64, oneIn int) func(*http.Request) Fault {
	var mu sync.Mutex
	chance := rand.New(rand.NewPCG(seed, 0))
	return func(*http.Request) Fault {
		mu.Lock()
		defer mu.Unlock()
		if chance.IntN(oneIn) != 0 {
			return None
		}
		return Fault(1 + chance.IntN(len(Faults)))
	}
}

// refuse plays the faults that strike before a call takes effect.
func (s *Server) refuse(w http.ResponseWriter, r *http.Request, fault Fault) bool {
	if fault == Spammed || fault == TooManyRepos {
		return isWrite(r) && s.refuseToMake(w, fault)
	}
	code, message, wait := http.StatusForbidden, "You have exceeded a secondary rate limit", 90*time.Second
	switch fault {
	case PrimaryLimit:
		message, wait = "API rate limit exceeded", 20*time.Minute
		w.Header().Set("X-RateLimit-Remaining", "0")
		w.Header().Set("X-RateLimit-Reset", strconv.FormatInt(s.Clock.Now().Add(wait).Unix(), 10))
	case TooMany:
		code = http.StatusTooManyRequests
		fallthrough
	case SecondaryLimit:
		w.Header().Set("Retry-After", "90")
	case SilentLimit:
		wait = time.Minute
	case Fail, DropBefore:
		code, message, wait = http.StatusServiceUnavailable, "Unavailable", 0
	default:
		return false
	}
	if wait > 0 {
		s.quiet = s.Clock.Now().Add(wait)
	}
	code, body := problem(code, message)
	send(w, code, body)
	return true
}

func (s *Server) refuseToMake(w http.ResponseWriter, fault Fault) bool {
	s.noWrites = s.Clock.Now().Add(time.Minute)
	code, body := problem(http.StatusForbidden, "You have created too many repositories, too quickly. Please try again later.")
	if fault == Spammed {
		code, body = http.StatusUnprocessableEntity, object{
			"message": "Validation Failed", "documentation_url": "https://docs.example/rest", "errors": []object{{"code": "abuse"}},
		}
	}
	send(w, code, body)
	return true
}

func isWrite(r *http.Request) bool {
	return r.Method != http.MethodGet && !strings.HasPrefix(r.URL.Path, "/app/")
}

// police fails the test if a client does not wait when told to, or writes too fast.
func (s *Server) police(r *http.Request) {
	now := s.Clock.Now()
	if now.Before(s.quiet) || isWrite(r) && now.Before(s.noWrites) {
		s.t.Errorf("%s %s came before the end of a limit", r.Method, r.URL)
	}
	if !isWrite(r) {
		s.reads++
		return
	}
	s.writes = append(s.writes, now)
	for most, within := range map[int]time.Duration{80: time.Minute, 500: time.Hour} {
		if n := len(s.writes); !s.Unlimited && n > most && now.Sub(s.writes[n-1-most]) < within {
			s.t.Errorf("more than %d writes within %v", most, within)
		}
	}
}
