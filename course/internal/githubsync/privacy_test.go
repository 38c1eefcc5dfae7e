package githubsync

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/course/internal/githubapi/githubtest"
)

func TestPrivacyIsNotProvedByA404(t *testing.T) {
	set := func(change func(*githubtest.Settings)) func(*world) { return func(w *world) { w.github.Set(change) } }
	for name, tc := range map[string]struct {
		change func(*world)
		want   string
	}{
		"read:org is enough":       {set(func(s *githubtest.Settings) { s.Scopes = "repo, workflow, read:org" }), "^ok every"},
		"a token without read:org": {set(func(s *githubtest.Settings) { s.Scopes = "repo, workflow" }), "^FAIL .*read:org"},
		"a fine-grained token that may not ask": {
			set(func(s *githubtest.Settings) { s.Scopes, s.HideAccess, s.BasePermission = "", true, "read" }), "^warn .*could not be checked",
		},
		"an App, before anybody has accepted": {(*world).asApp, "^warn .*could not be checked"},
		"an App, afterwards":                  {func(w *world) { w.asApp(); w.github.Change("hw-bob", (*githubtest.Repo).Accept) }, "^ok every"},
		"a repository that we cannot see":     {func(w *world) { w.github.DeleteRepo("hw-bob") }, "^FAIL .*hw-bob.*hidden from our credentials"},
		"a reader with a new name": {func(w *world) {
			w.github.RenameUser("ada", "lovelace")
			w.github.Set(func(s *githubtest.Settings) { s.BasePermission = "read" })
		}, "^FAIL lovelace can read hw-bob"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, "ada", "bob")
			w.files = nil
			w.publish()
			tc.change(w)
			found := w.Diagnose(t.Context())
			privacy := found[len(found)-1]
			assert.Regexp(t, tc.want, string(privacy.Health)+" "+privacy.Detail)
		})
	}
}
