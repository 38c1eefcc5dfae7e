// Package browsertest starts a headless Chromium for the tests of pages.
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"
)

// Command prepares a browser with a profile of its own. It ends with ctx, or after three minutes.
// Without a browser the test is skipped, except in CI.
func Command(ctx context.Context, t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	browser := find(t)
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--password-store=basic", "--user-data-dir=" + t.TempDir(),
	}
	if os.Geteuid() == 0 { // Chromium refuses to start as root with its sandbox
		flags = append(flags, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(ctx, 3*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, browser, slices.Concat(flags, args)...)
	// If it were killed, its helpers would go on writing to the profile.
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 30*time.Second
	return cmd
}

func find(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"google-chrome", "chromium", "chromium-browser"} {
		if browser, err := exec.LookPath(name); err == nil {
			return browser
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("CI must have Chromium on PATH")
	}
	t.Skip("Chromium is not on PATH")
	return ""
}
