//go:build slow && unix

package githubsync

import (
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi/githubtest"
)

func TestATeamOnGitHub(t *testing.T) {
	github := githubtest.New(t)
	github.AddUsers("ada", "bob")
	p := newProgram(t, fmt.Sprintf(`name = "Test"
effort = 0.02
skip = ["stress"]
[github]
org = "mpp"
api = %q
[[assignment]]
id = "warmup"
teams = true
manual = [{ name = "proof", points = 5 }]
`, github.URL), githubtest.Token)
	write(t, filepath.Join(p.dir, "roster.csv"), "id,name,github,team\n1,Ada,ada,Red\n2,Bob,bob,Red\n")
	name := regexp.MustCompile(`The team Red, for warmup, in (\S+):`).FindStringSubmatch(p.run(0, "publish"))
	require.NotNil(t, name)
	assert.NotContains(t, p.run(0, "publish"), "with changes")

	github.Change(name[1], (*githubtest.Repo).Accept)
	bob := cloneOf(t, github.CloneURL(name[1], "bob"))
	bob.push(counterFile, rightCounter)
	assert.NotContains(t, p.run(0, "grade", "--student", "1")+p.run(0, "show", "1"), "ANSWERS.md", "the template is untouched")
	bob.push("warmup/ANSWERS.md", "Only one swap succeeds.\n")
	assert.Regexp(t, `(?m)^2 +Bob +10 \+ unmarked +Red$`, p.run(0, "grade", "--post"))
	assert.Contains(t, p.run(0, "show", "1"), "ANSWERS.md")
	assert.Contains(t, github.Repo(name[1]).Comments[0].Body, "the team's result")

	github.Change(name[1], func(r *githubtest.Repo) { r.Private = false })
	assert.Contains(t, p.run(1, "doctor"), name[1]+" is public")
}
