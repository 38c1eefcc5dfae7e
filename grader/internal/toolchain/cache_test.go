package toolchain

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheOverlayReadsGosCacheAndWritesElsewhere(t *testing.T) {
	t.Setenv("GOCACHE", t.TempDir())
	tools, err := Open(t.Context())
	require.NoError(t, err)
	defer tools.Close()
	compile := func(env []string, pkg string) string {
		out, err := tools.run(t.Context(), tools.dir, env, "list", "-export", "-f", "{{.Export}}", pkg)
		require.NoError(t, err)
		return string(bytes.TrimSpace(out))
	}
	entries := func() []string {
		names, err := filepath.Glob(filepath.Join(tools.Cache(), "*", "*"))
		require.NoError(t, err)
		return names
	}
	shared := compile(nil, "unicode/utf8")
	before := entries()
	tools.ForgetSubmissions()
	env, err := tools.overlayCache(t.Context(), tools.dir, func() []string { return nil }, false, nil)
	require.NoError(t, err)

	assert.Equal(t, shared, compile(env, "unicode/utf8"))
	assert.FileExists(t, compile(env, "unicode/utf16"))
	assert.Equal(t, before, entries())

	require.NoError(t, os.Truncate(shared, 10))
	assert.NotEqual(t, shared, compile(env, "unicode/utf8"), "half an entry is none")
}

func TestOnlyWhatIsTheSameForEverybodyIsShared(t *testing.T) {
	assert.Equal(t, []string{"lockstep/families/queue", "sync"}, sharedImports(map[string][]byte{
		mainFile:                 []byte(`package main; import ("lockstep/families/queue"; "lockstep/submission/a")`),
		"submission/a/0000.go":   []byte(`package a; import ("sync"; "lockstep/submission/b"; "lockstep/submission")`),
		"families/queue/main.go": []byte(`package queue; import "fmt"`),
	}))
}

func FuzzOverlay(f *testing.F) {
	f.Add(`{"ID":1,"Command":"put","ActionID":"qg==","BodySize":1} "YQ==" {"ID":2,"Command":"get","ActionID":"qw=="}`, "v1 ab cd 1 0\n")
	f.Fuzz(func(t *testing.T, requests, entry string) {
		o := overlay{shared: t.TempDir(), own: t.TempDir(), added: map[string]cacheReply{}}
		require.NoError(t, writeFiles(o.shared, map[string][]byte{"ab/ab-a": []byte(entry), "cd/cd-d": []byte("x")}))
		var out bytes.Buffer
		_ = o.serve(strings.NewReader(requests), &out)
		for replies := json.NewDecoder(&out); replies.More(); {
			var reply cacheReply
			require.NoError(t, replies.Decode(&reply))
			if reply.DiskPath != "" {
				assert.FileExists(t, reply.DiskPath)
			}
		}
	})
}
