package githubsync

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

const rightCounter = `package counter

import "sync/atomic"

type Counter struct{ value atomic.Int64 }

func New(int) *Counter { return new(Counter) }

func (c *Counter) Next(int) int {
	for {
		if seen := c.value.Load(); c.value.CompareAndSwap(seen, seen+1) {
			return int(seen)
		}
	}
}
`

// program is the real lockstep, in the folder of a course with one student, ada.
type program struct {
	t           testing.TB
	binary, dir string
	env         []string
}

// newProgram takes the course file. Its github.api must be a server of the test's.
func newProgram(t testing.TB, course, token string) *program {
	require.Regexp(t, `(?m)^api = "http://127\.0\.0\.1:`, course)
	p := &program{t: t, binary: filepath.Join(t.TempDir(), "lockstep"), dir: t.TempDir(), env: append(os.Environ(), "GITHUB_TOKEN="+token)}
	out, err := exec.Command("go", "build", "-o", p.binary, "lockstep/cmd/lockstep").CombinedOutput()
	require.NoError(t, err, "%s", out)
	write(t, filepath.Join(p.dir, "course.toml"), course)
	write(t, filepath.Join(p.dir, "roster.csv"), "id,name,github\n1,Ada Lovelace,ada\n")
	p.run(0, "init", ".")
	return p
}

func (p *program) command(args ...string) *exec.Cmd {
	cmd := exec.Command(p.binary, args...)
	cmd.Dir, cmd.Env = p.dir, slices.Clip(p.env)
	return cmd
}

// run expects an exit code, and gives all that was printed.
func (p *program) run(code int, args ...string) string {
	p.t.Helper()
	cmd := p.command(args...)
	out, _ := cmd.CombinedOutput()
	require.Equal(p.t, code, cmd.ProcessState.ExitCode(), "%s", out)
	p.t.Logf("lockstep %s\n%s", strings.Join(args, " "), out)
	return string(out)
}

// serve starts the server with a webhook, and gives that address. Kill ends it, and gives its log.
func (p *program) serve(args ...string) (webhook string, kill func() string) {
	cmd := p.command(append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	cmd.Env = append(cmd.Env, "LOCKSTEP_WEBHOOK_SECRET="+secret)
	printed, kill := start(p.t, cmd)
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`)
	eventually(p.t, "serve to start", func() bool { return address.MatchString(printed()) || strings.Contains(printed(), "lockstep: ") })
	require.NotContains(p.t, printed(), "lockstep: ")
	return address.FindString(printed()) + "webhook", kill
}

// start runs a server until kill, or the end of the test.
func start(t testing.TB, cmd *exec.Cmd) (printed, kill func() string) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer file.Close()
	cmd.Stdout, cmd.Stderr = file, file
	require.NoError(t, cmd.Start())
	printed = func() string {
		text, err := os.ReadFile(file.Name())
		assert.NoError(t, err)
		return string(text)
	}
	kill = func() string {
		_, _ = cmd.Process.Kill(), cmd.Wait() // it may have ended already
		return printed()
	}
	t.Cleanup(func() {
		if text := kill(); t.Failed() {
			t.Logf("%s printed:\n%s", filepath.Base(cmd.Path), text)
		}
	})
	return printed, kill
}

// BenchmarkPushToResult compares the time from git push to the posted result, on an idle server,
// with that of checking the same exercise alone. The target for extra-s is at most 2.
func BenchmarkPushToResult(b *testing.B) {
	github := githubtest.New(b)
	github.AddUsers("ada")
	github.Set(func(s *githubtest.Settings) { s.Unlimited = true }) // its clock does not follow the program's
	p := newProgram(b, "name = \"Bench\"\n[[assignment]]\nid = \"warmup\"\n[github]\norg = \"mpp\"\napi = \""+github.URL+"\"\n", githubtest.Token)
	p.run(0, "publish")
	webhook, _ := p.serve()
	github.Set(func(s *githubtest.Settings) { s.Webhook, s.Secret = webhook, secret })
	github.Change("coursework-1", (*githubtest.Repo).Accept)
	ada := cloneOf(b, github.CloneURL("coursework-1", "ada"))
	round := func() (alone, pushed time.Duration) {
		// Each side gets source that is new to Go's cache and to the gradebook.
		fresh := func() string { return ada.commit(counterFile, rightCounter+"// "+time.Now().String()+"\n") }
		fresh()
		began := time.Now()
		require.NoError(b, p.command("check", "--dir", ada.dir, counter).Run())
		alone = time.Since(began)
		commit := fresh()
		began = time.Now()
		github.Clock.Set(began)
		ada.git("push", "--quiet")
		eventually(b, "the result", func() bool {
			return slices.ContainsFunc(github.Repo("coursework-1").Statuses, func(s *githubtest.Status) bool { return s.Commit == commit && s.State == "success" })
		})
		return alone, time.Since(began)
	}
	round() // warms the caches
	var alone, pushed time.Duration
	for b.Loop() {
		a, p := round()
		alone, pushed = alone+a, pushed+p
	}
	b.ReportMetric(alone.Seconds()/float64(b.N), "check-s")
	b.ReportMetric(pushed.Seconds()/float64(b.N), "push-s")
	b.ReportMetric((pushed-alone).Seconds()/float64(b.N), "extra-s")
}
