//go:build slow

package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lockstep/internal/scripttest"
)

// TestStories runs the scripts that grade at length.
func TestStories(t *testing.T) {
	testscript.Run(t, scripttest.Params(t, "testdata/story"))
}
