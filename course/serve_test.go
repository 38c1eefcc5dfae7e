package course_test

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/cmd/instructor"
	"lockstep/course/internal/config"
)

// served starts serve, and gives the address that it prints.
func served(t *testing.T, flags ...string) string {
	ctx, stop := context.WithCancel(t.Context())
	printed, out := io.Pipe()
	cmd := instructor.Program().Root()
	cmd.SetOut(out)
	cmd.SetArgs(append([]string{"serve", "--listen", "127.0.0.1:0", "--workers", "0"}, flags...))
	ended := make(chan error, 1)
	go func() { ended <- cmd.ExecuteContext(ctx); out.Close() }()
	t.Cleanup(func() { stop(); assert.NoError(t, <-ended) })
	line, err := bufio.NewReader(printed).ReadString('\n')
	printed.Close()
	require.NoError(t, err)
	return regexp.MustCompile(`http://\S+`).FindString(line)
}

func TestOnlyThePrintedLinkOpensTheDashboard(t *testing.T) {
	enterCourse(t)
	require.NoError(t, os.WriteFile(config.DefaultRoster, []byte("id\n1\n"), 0o666))
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	status := func(address string) int {
		response, err := (&http.Client{Jar: jar}).Get(address)
		require.NoError(t, err)
		response.Body.Close()
		return response.StatusCode
	}
	link := served(t)
	home, query, _ := strings.Cut(link, "?")
	assert.Equal(t, http.StatusUnauthorized, status(home))
	assert.Equal(t, http.StatusOK, status(link))

	other, _, _ := strings.Cut(served(t), "?")
	assert.Equal(t, http.StatusUnauthorized, status(other+"?"+query), "a link is for one run")
	assert.Equal(t, http.StatusOK, status(served(t)))
	assert.Equal(t, http.StatusOK, status(home+"queue"), "another port's login has left this one alone")

	strict := served(t, "--require-tokens")
	assert.Regexp(t, `:\d+/$`, strict)
	assert.Equal(t, http.StatusUnauthorized, status(strict))
}

// visitor fetches pages with the cookie that a printed link gives.
func visitor(t *testing.T, link string) (get func(address string) string) {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	home, query, _ := strings.Cut(link, "?")
	get = func(address string) string {
		response, err := (&http.Client{Jar: jar}).Get(home + address)
		require.NoError(t, err)
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		return string(body)
	}
	get("?" + query)
	return get
}

func TestABrokenCourseFileIsSaidOnThePage(t *testing.T) {
	enterCourse(t)
	require.NoError(t, os.WriteFile(config.DefaultRoster, []byte("id\n1\n"), 0o666))
	good, err := os.ReadFile(config.File)
	require.NoError(t, err)
	get := visitor(t, served(t))
	says := func() bool { return strings.Contains(get("student?id=1"), "course.toml:1") }
	require.False(t, says())

	require.NoError(t, os.WriteFile(config.File, append([]byte("slip_dais = 2\n"), good...), 0o666))
	require.Eventually(t, says, time.Minute, 50*time.Millisecond)
	require.NoError(t, os.WriteFile(config.File, good, 0o666))
	require.Eventually(t, func() bool { return !says() }, time.Minute, 50*time.Millisecond)
}
