package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/githubsync"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/roster"
)

// SecretVariable holds the webhook's secret. Like the token, that is kept off the command line and out of the course file.
const SecretVariable = "LOCKSTEP_WEBHOOK_SECRET"

func (c *class) needGitHub() error {
	if c.GitHub.Org == "" {
		return fmt.Errorf("the course does not use GitHub; set org under [github] in %s (see docs/github.md)", config.File)
	}
	return nil
}

// connect sets c.Hub, unless it is set. It sends nothing.
func (c *class) connect(waiting func(time.Duration, string)) (err error) {
	if err := c.needGitHub(); err != nil || c.Hub != nil {
		return err
	}
	g := c.GitHub
	options := githubapi.Options{
		API: g.API, Org: g.Org, AppID: g.AppID, WritesPerHour: g.WritesPerHour, Waiting: waiting,
		Token: strings.TrimSpace(cmp.Or(os.Getenv("GITHUB_TOKEN"), os.Getenv("GH_TOKEN"))),
	}
	if g.AppID != 0 {
		if options.AppKey, err = os.ReadFile(g.AppKey); err != nil {
			return fmt.Errorf("github.app_key: %w", err)
		}
	}
	c.Hub, err = githubapi.New(options)
	return err
}

func waitingOn(stderr io.Writer) func(time.Duration, string) {
	return func(delay time.Duration, why string) {
		fmt.Fprintf(stderr, "Waiting %v, since %s. It is safe to stop, and to run this again later.\n", delay.Round(time.Second), why)
	}
}

func (c *class) room() githubsync.Room {
	return githubsync.Room{Course: c.Course, Students: c.Students, Book: c.Book, Hub: c.Hub}
}

// fromGitHub takes pushes. A student whom publish has given no repository may have one in the roster.
func (c *class) fromGitHub(ctx context.Context, stderr io.Writer, commit string) (source, error) {
	if err := c.connect(waitingOn(stderr)); err != nil {
		return nil, err
	}
	room := c.room()
	ofTeams, err := room.TeamRepositories(ctx)
	var taken sync.Map // each team's, by whichever member comes first
	return func(ctx context.Context, collector *intake.Collector, s roster.Student) error {
		switch published, err := room.Published(ctx, s.ID); {
		case err != nil:
			return err
		case !published && s.Repo != "":
			return c.fromRoster(commit)(ctx, collector, s)
		case commit != "":
			return room.CollectCommit(ctx, collector, append([]string{s.ID}, ofTeams[s.ID]...), commit)
		}
		for _, key := range ofTeams[s.ID] {
			if _, done := taken.LoadOrStore(key, true); !done {
				if err := room.Collect(ctx, collector, key); err != nil {
					return err
				}
			}
		}
		return room.Collect(ctx, collector, s.ID)
	}, err
}

// PushOptions say how serve learns of pushes.
type PushOptions struct {
	Poll     bool
	Interval time.Duration
}

// pushes prepares the part of serve that follows GitHub, and gives the function that runs it.
func (s *server) pushes(c *class, routes *http.ServeMux) (run func(context.Context), err error) {
	secret, hooked := os.LookupEnv(SecretVariable)
	switch {
	case s.opts.Interval < 0:
		return nil, errors.New("--poll-interval must be a time to wait, such as 30s")
	case !s.opts.Poll && (!hooked || c.GitHub.Org == ""):
		if c.GitHub.Org != "" {
			s.log.Printf("pushes are not taken as they come; for that, set %s for a webhook, or give --poll", SecretVariable)
		}
		return func(context.Context) {}, nil
	}
	if err := c.connect(func(delay time.Duration, why string) {
		s.log.Printf("waiting %v, since %s", delay.Round(time.Second), why)
	}); err != nil {
		return nil, err
	}
	service := githubsync.NewService(func() githubsync.Room { return s.class.Load().room() }, s.log)
	if hooked {
		webhook, err := service.Webhook(secret)
		if err != nil {
			return nil, fmt.Errorf("%w; give %s a long random value", err, SecretVariable)
		}
		routes.Handle("/webhook", webhook)
		if s.log.Print("taking GitHub's webhooks at /webhook"); !s.opts.RequireTokens {
			s.log.Print("if a proxy or a tunnel leads here, let it pass /webhook alone, or give --require-tokens")
		}
	}
	interval := 5 * time.Minute
	if s.opts.Poll {
		interval = 30 * time.Second
	}
	return func(ctx context.Context) { service.Run(ctx, cmp.Or(s.opts.Interval, interval)) }, nil
}
