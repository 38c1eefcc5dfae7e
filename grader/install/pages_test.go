package install

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAdaptPages(t *testing.T) {
	const manual = Folder + "/docs/a.md"
	for name, tc := range map[string]struct{ page, text, want string }{
		"a page that is there keeps its link": {manual, "[`b [X]`](b.md#c)", "[`b [X]`](b.md#c)"},
		"one that is not leaves its words":    {manual, "see [this](gone.md#c)", "see this"},
		"words may hold brackets":             {manual, "[`similar [A…] [--json]`](gone.md)", "`similar [A…] [--json]`"},
		"a test is not there either":          {manual, "[examples](../checker/example_test.go)", "examples"},
		"a handout finds the manual":          {"mine/README.md", "[b](../../docs/b.md)", "[b](../.lockstep/docs/b.md)"},
		"a starter is the one to edit":        {"mine/README.md", "[it](bank/bank.go)", "[it](bank/bank.go)"},
		"an address stays":                    {manual, "[x](https://example.com/x.md)", "[x](https://example.com/x.md)"},
		"commands run through go tool":        {manual, "`lockstep check`", "`go tool lockstep check`"},
	} {
		t.Run(name, func(t *testing.T) {
			files := map[string][]byte{
				Folder + "/docs/b.md": {}, "mine/bank/bank.go": {}, Folder + "/assignments/mine/bank/bank.go": {},
				tc.page: []byte(tc.text),
			}
			AdaptPages(files)
			assert.Equal(t, tc.want, string(files[tc.page]))
		})
	}
}
