package dashboard

import (
	"archive/zip"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/grader"
)

func TestSourceIsShownWithItsChangesAndTakesComments(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		grace := s.staff("grace")
		page := grace.open(alsWork)
		assert.Contains(t, page.Body, `<span class="keyword">return</span> <span class="literal">0</span> <span class="comment">// &lt;b&gt;</span>`)
		for _, line := range []string{"0", "6", "x"} {
			refused := page.submit("comment", "line", line, "text", "Kept words").is(http.StatusUnprocessableEntity)
			assert.Regexp(t, "there is no line .* Kept words", refused.words())
		}
		page = page.submit("comment", "line", "4", "text", "Always <i>0</i>?").is(http.StatusOK)
		assert.Regexp(t, `// <b> Always <i>0</i>\? grace .* 5 }`, page.words())
		c := s.standing("1").Comments[0]
		assert.Equal(t, []any{counter, counter + "/a.go", 4, "grace"}, []any{c.Exercise, c.File, c.Line, c.Who})

		s.write(func(tx *gradebook.Tx) {
			s.submitText(tx, "1", counter, -1, strings.Replace(counterSource, "0", "1", 1))
		})
		assert.Contains(t, grace.open(alsWork).words(), "Always", "the one that counts comes first")
		newer := grace.open(link(t, grace.open(alsWork).Body, "2026-03-27"))
		assert.Regexp(t, `not the one that counts .* 2 versions, with 1 comment on others .* \+1 −1 .* return 0 // <b> 4 return 1`, newer.words())
		assert.NotContains(t, newer.words(), "Always")

		page.submit("uncomment").is(http.StatusOK)
		assert.Empty(t, s.standing("1").Comments)
		assert.Contains(t, page.submit("uncomment").words(), "withdrawn already")
	})
}

func TestAWrittenAnswerReadsTheSameHoweverItWasSaved(t *testing.T) {
	for name, content := range map[string]string{
		"plain": "# Ł\n\n<i>x\n", "CRLF": "# Ł\r\n\r\n<i>x", "with a mark": "\ufeff# Ł\n\n<i>x\n",
		"UTF-16": "\xff\xfe#\x00 \x00\x41\x01\r\x00\n\x00\n\x00<\x00i\x00>\x00x\x00",
	} {
		s := seminar(t, coursetest.SQLite(t))
		s.write(func(tx *gradebook.Tx) { s.answer(tx, "1", "ANSWERS.md", 0, content) })
		page := s.staff("grace").open(alsWork).submit("comment", "line", "3", "text", "Why?")
		assert.Contains(t, page.words(), "Download 1 # Ł 2 3 <i>x Why? grace", name)
		assert.Equal(t, "ANSWERS.md", s.standing("1").Comments[0].File)
	}
}

func TestAnAnswerIsNeverServedAsAPage(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		const page = "<html><script>alert(1)</script>"
		for student, tc := range map[string]struct{ content, link, kind, disposition string }{
			"1": {page + "\n%PDF-1.4", "Open", "application/pdf", "inline; filename=warmup-1-a-b.pdf"},
			"2": {page, "Download", "text/plain", "attachment; filename=warmup-2-a-b.txt"},
		} {
			s.write(func(tx *gradebook.Tx) { s.answer(tx, student, "a\"\r\n/b.pdf", 0, tc.content) })
			response := s.request(link(t, s.get(workAddress(student, "warmup")), tc.link))
			assert.Equal(t, tc.content, response.Body.String())
			for header, want := range map[string]string{
				"Content-Type": tc.kind, "Content-Disposition": tc.disposition,
				"X-Content-Type-Options": "nosniff", "Content-Security-Policy": "sandbox; frame-ancestors 'self'",
			} {
				assert.Equal(t, want, response.Header().Get(header))
			}
		}
	})
}

func TestAHugeFileIsShownInPart(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.write(func(tx *gradebook.Tx) {
		s.answer(tx, "1", "ANSWERS.md", 0, strings.Repeat("x", 1<<20)+strings.Repeat("\n", mostLines+7))
	})
	page := s.get(alsWork)
	assert.Contains(t, page, "7 more lines")
	assert.Less(t, len(page), 1<<20)
}

func TestADownloadStaysInItsFolder(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.write(func(tx *gradebook.Tx) {
		files := map[string][]byte{counter + "/a.go": []byte("a"), counter + `/..\..\..\..\b.go`: nil, "../../c.go": nil}
		_, err := tx.Submit(t.Context(), "3", counter, grader.Snapshot{Files: files}, gradebook.Delivery{At: due})
		require.NoError(t, err)
	})
	body := s.get(link(t, s.get(workAddress("3", "warmup")), "Download"))
	archive, err := zip.NewReader(strings.NewReader(body), int64(len(body)))
	require.NoError(t, err)
	require.Len(t, archive.File, 3)
	for _, file := range archive.File {
		assert.Regexp(t, `^warmup-counter-3-\w{8}/work/[^\\]+$`, file.Name)
		assert.True(t, fs.ValidPath(file.Name), file.Name)
	}
}

// A listing without its added lines is the old file, and without its removed ones the new.
func FuzzListing(f *testing.F) {
	long := "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\n"
	for _, seed := range [][2]string{{"", "a"}, {"a\n", ""}, {"\n\n", "\n"}, {long, "x\n" + long + "y"}, {long + "@@ -1\n--- \n", long + "+++ \n\\ x"}, {long, strings.ToUpper(long[:6]) + long[8:]}} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		old, now := linesOf([]byte(before)), linesOf([]byte(after))
		removed, added := changes(old, now)
		without := func(lines []string, gone map[int]bool) (rest []string) {
			for i, line := range lines {
				if !gone[i] {
					rest = append(rest, line)
				}
			}
			return rest
		}
		require.Equal(t, without(old, removed), without(now, added))
		require.Equal(t, slices.Equal(old, now), len(removed)+len(added) == 0)
		var l listing
		l.merge(old, now)
		require.Len(t, l.Lines, len(now)+len(removed))
	})
}
