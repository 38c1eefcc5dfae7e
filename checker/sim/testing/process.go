package testing

import (
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"lockstep/checker/sched"
)

// These methods change the process. A failure ends a run before its cleanups, so each change is also
// undone after the run.

// systemCallSteps is about what making and removing a folder costs.
const systemCallSteps = 2_000

func (c *common) TempDir() string {
	sched.Charge(systemCallSteps)
	dir, err := os.MkdirTemp("", "lockstep-test-")
	if err != nil {
		c.Fatal("TempDir:", err)
	}
	c.undo(func() { _ = os.RemoveAll(dir) }) // what is left is in the temporary folder
	return dir
}

func (c *common) ArtifactDir() string { return c.TempDir() }

func (c *common) Setenv(key, value string) {
	old, was := os.LookupEnv(key)
	if err := os.Setenv(key, value); err != nil {
		c.Fatalf("cannot set environment variable %s: %v", strconv.Quote(key), err)
	}
	c.undo(func() { // the key has just proved valid
		if was {
			_ = os.Setenv(key, old)
		} else {
			_ = os.Unsetenv(key)
		}
	})
}

func (c *common) Chdir(dir string) {
	old, err := os.Getwd()
	if err == nil {
		dir, err = filepath.Abs(dir)
	}
	if err == nil {
		err = os.Chdir(dir)
	}
	if err != nil {
		c.Fatal(err)
	}
	c.undo(func() { _ = os.Chdir(old) }) // if it is gone, the next test that needs it says so
	c.Setenv("PWD", dir)
}

func (c *common) undo(f func()) {
	f = sync.OnceFunc(f)
	if c.Cleanup(f); c.suite != nil {
		c.suite.undos = append(c.suite.undos, f)
	}
}
