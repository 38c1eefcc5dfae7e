package git

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseRemote(t *testing.T) {
	dir := t.TempDir()
	for address, want := range map[string]Remote{
		"https://me:s%40cret@example.edu/a.git": {"https://example.edu/a.git", "me", "s@cret"},
		"git@example.edu:a/b.git":               {URL: "git@example.edu:a/b.git"},
		"repos/a:b":                             {URL: filepath.Join(dir, "repos/a:b")},
		"--upload-pack=x":                       {URL: filepath.Join(dir, "--upload-pack=x")},
	} {
		assert.Equal(t, want, ParseRemote(address, dir))
	}
}

func TestAPasswordGoesToItsOwnServerAlone(t *testing.T) {
	var elsewhere, signedIn atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { elsewhere.Add(1) }))
	defer other.Close()
	own := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password == "secret" {
			signedIn.Add(1)
		}
		http.Redirect(w, r, other.URL+r.URL.String(), http.StatusMovedPermanently)
	}))
	defer own.Close()

	remote := ParseRemote(strings.Replace(own.URL, "//", "//me:secret@", 1)+"/a.git", "")
	_, err := remote.Refs(t.Context())
	require.Error(t, err)
	assert.NotContains(t, err.Error()+strings.Join(remote.command(t.Context(), "fetch", remote.URL).Args, " "), "secret")
	assert.Positive(t, signedIn.Load())
	assert.Zero(t, elsewhere.Load())
}

func TestAnAddressCannotRunAProgram(t *testing.T) {
	witness := filepath.Join(t.TempDir(), "ran")
	_, err := ParseRemote("ext::touch "+witness, "").Refs(t.Context())
	require.ErrorContains(t, err, "not allowed")
	assert.NoFileExists(t, witness)
}
