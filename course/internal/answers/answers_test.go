package answers

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"lockstep/course/internal/coursetest"
)

func TestAPathNamesItsAssignment(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), "[[assignment]]\nid = 'lab1'\nexercises = ['mutex/dekker']\n[[assignment]]\nid = 'lab12'\nexercises = ['mutex/filter']\n")
	for file, want := range map[string]string{
		"Lab1/ANSWERS.md": "lab1", "lab1.zip/mutex/filter/a.pdf": "lab12", "mutex/ANSWERS.md": "lab1 lab12", "lab12/lab1.pdf": "lab12",
		"Lab 1 proof.pdf": "lab1", "lab12_answers.md": "lab12", "queues/ANSWERS.md": "", "ANSWERS.md": "loose", "queues.zip/a.pdf": "loose",
	} {
		ids, named := NamedBy(c.Course, file)
		if !named {
			ids = []string{"loose"}
		}
		assert.Equal(t, want, strings.Join(ids, " "), file)
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{"\xff\xfea\x00\r\x00", "\xfe\xff\x00", "\xef\xbb\xbf\xe9", "a\x00\r\n", "\r\x00\n"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if text := decode(File, content, ""); !strings.HasPrefix(text, "%PDF-") {
			assert.True(t, utf8.ValidString(text))
			assert.False(t, strings.ContainsAny(text, "\r\x00"))
		}
	})
}
