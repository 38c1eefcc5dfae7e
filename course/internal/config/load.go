package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lockstep/assignments"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

// The files of a course that does not name its own.
const (
	DefaultRoster   = "roster.csv"
	DefaultDatabase = "gradebook.db"
)

// Limits that only a slip of the hand exceeds.
const (
	mostDays   = 366
	mostPoints = 1e6
)

// Load reads the course in a folder. Its error has a line for each mistake in the file.
func Load(dir string) (*Course, error) {
	if filepath.Base(dir) == File {
		dir = filepath.Dir(dir)
	}
	file := filepath.Join(dir, File)
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; give --course the folder of a course, or make one with `lockstep init DIR`", file)
	} else if err != nil {
		return nil, err
	}
	return decode(file, data)
}

var lineEnds = strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

func decode(file string, data []byte) (*Course, error) {
	dir, err := filepath.Abs(filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	catalogue, err := assignments.OfCourse(filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	r, c := new(reader), &Course{Dir: dir, Catalogue: catalogue, references: map[string]string{}}
	// The parser names the line of any byte that is not UTF-8.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return nil, fmt.Errorf("%s: %w; %s", file, err, wrongEncoding)
	}
	if root, syntax := parse(lineEnds.Replace(string(data))); syntax != nil {
		r.problems = append(r.problems, *syntax)
	} else {
		r.course(root, c)
	}
	if err := r.err(file); err != nil {
		return nil, err
	}
	return c, nil
}

func (r *reader) course(root *node, c *Course) {
	r.table(root, courseKeys)
	if c.Name = r.text(root.get("name"), ""); root.get("name") == nil {
		r.fail(root, `the course has no name; make this the first line: name = "Multiprocessor Programming"`)
	}
	c.Zone = r.zone(root.get("timezone"))
	c.Roster = c.path(r.text(root.get("roster"), DefaultRoster))
	c.GitHubNames = c.path(r.text(root.get("github_names"), ""))
	c.Encoding = r.text(root.get("encoding"), "")
	if err := roster.CheckEncoding(c.Encoding); err != nil {
		r.fail(root.get("encoding"), "%v", err)
	}
	c.Reference = c.path(r.text(root.get("reference"), ""))
	c.Database = r.database(root.get("database"), c)
	c.SlipDays = r.count(root.get("slip_days"), mostDays, 0)
	c.DropLowest = r.count(root.get("drop_lowest"), mostDays, 0)
	c.Effort = valueOr(r.number(root.get("effort"), 0.001, 1000), 1)
	c.Skip = r.skip(root.get("skip"))
	c.GitHub = r.github(root.get("github"), c)
	r.assignments(root, c)
}

// path makes a path from the course file absolute.
func (c *Course) path(name string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if rest, ok := strings.CutPrefix(name, "~"+string(filepath.Separator)); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(c.Dir, name)
}

func (r *reader) database(n *node, c *Course) string {
	address := r.text(n, DefaultDatabase)
	scheme, _, remote := strings.Cut(address, "://")
	if !remote {
		return c.path(address)
	}
	if scheme != "postgres" && scheme != "postgresql" {
		// The address may hold a password, so it is not repeated.
		r.fail(n, "database must be a file, such as %q, or an address that starts with postgres://", DefaultDatabase)
	}
	return address
}

func (r *reader) skip(n *node) (checks []exercise.Check) {
	optional := slices.DeleteFunc(exercise.AllChecks(), func(c exercise.Check) bool { return c == exercise.Build || c == exercise.Rules })
	for _, item := range n.list() {
		if check := choice(r, item, "", optional...); check != "" && !slices.Contains(checks, check) {
			checks = append(checks, check)
		}
	}
	return checks
}

// plainName is safe as a part of a path, an address or a repository's name.
var plainName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$`)

func (r *reader) name(n *node, example string) string {
	name := r.text(n, "")
	if name != "" && !plainName.MatchString(name) {
		r.fail(n, "%s cannot be %q; write a bare name of letters, digits and hyphens, such as %q", n.key, name, example)
		return ""
	}
	return name
}

func (r *reader) github(n *node, c *Course) GitHub {
	r.table(n, githubKeys)
	g := GitHub{
		Org:     r.name(n.get("org"), "mpp-2027"),
		API:     strings.TrimRight(r.text(n.get("api"), "https://api.github.com"), "/") + "/",
		Prefix:  cmp.Or(r.name(n.get("prefix"), "coursework-"), "coursework-"),
		AppID:   int64(r.count(n.get("app_id"), math.MaxInt32, 0)),
		AppKey:  c.path(r.text(n.get("app_key"), "")),
		Actions: choice(r, n.get("actions"), OnPush, OnPush, Manual, Off),
	}
	g.WritesPerHour = r.count(n.get("writes_per_hour"), 1e6, 0)
	for _, login := range n.get("staff").list() {
		login.text = strings.TrimPrefix(login.text, "@")
		g.Staff = append(g.Staff, r.name(login, "octocat"))
	}
	if api, err := url.Parse(g.API); err != nil || api.Scheme != "https" && api.Scheme != "http" || api.Host == "" || api.User != nil {
		r.fail(n.get("api"), `api must be an address without a password, such as "https://github.example.edu/api/v3/"`)
	}
	if (n.get("app_id") == nil) != (n.get("app_key") == nil) {
		r.fail(n, "a GitHub App needs both app_id and app_key; give both, or neither to use a token")
	}
	return g
}

// policy is what a course sets for all assignments, and each may change.
type policy struct {
	graceMinutes  int
	counts        Counts
	percentPerDay float64
	maxDays       int // negative: not set
}

func (r *reader) policy(n *node, p policy) policy {
	late := n.get("late")
	r.table(late, lateKeys)
	p.graceMinutes = r.count(n.get("grace_minutes"), mostDays*24*60, p.graceMinutes)
	p.counts = choice(r, n.get("counts"), p.counts, Best, Last)
	p.percentPerDay = valueOr(r.number(late.get("percent_per_day"), 0, 100), p.percentPerDay)
	p.maxDays = r.count(late.get("max_days"), mostDays, p.maxDays)
	return p
}

func (p policy) apply(a *Assignment) {
	a.Grace, a.Counts = time.Duration(p.graceMinutes)*time.Minute, p.counts
	a.Late = Late{p.percentPerDay, max(p.maxDays, 0)}
	if p.maxDays < 0 && p.percentPerDay > 0 { // late work is taken until it is worth nothing
		a.Late.MaxDays = int(min(math.Ceil(100/p.percentPerDay), mostDays))
	}
}
