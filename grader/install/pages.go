package install

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	typedCommand = regexp.MustCompile("(?m)(^|`)lockstep ([a-z]|COMMAND)")
	// A link's words may hold brackets, as a command's usage does.
	fileLink = regexp.MustCompile(`\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([\w./-]+\.(?:md|go))(#[^)]*)?\)`)
)

// AdaptPages makes the commands and links in the Markdown among a module's files work there.
func AdaptPages(files map[string][]byte) {
	for name, text := range files {
		if path.Ext(name) == ".md" {
			files[name] = []byte(typedCommand.ReplaceAllString(relink(files, name, string(text)), "${1}go tool lockstep $2"))
		}
	}
}

// relink points each link of a page at the place that its target has moved to. Of a link to a file
// that the module does not get, only the words stay.
func relink(files map[string][]byte, page, text string) string {
	origin, inCopy := strings.CutPrefix(page, Folder+"/")
	if !inCopy {
		origin = path.Join("assignments", page)
	}
	return fileLink.ReplaceAllStringFunc(text, func(link string) string {
		parts := fileLink.FindStringSubmatch(link)
		words, target, anchor := parts[1], path.Join(path.Dir(origin), parts[2]), parts[3]
		// A starter is in both places, and students edit the one outside the copy.
		for _, moved := range []string{strings.TrimPrefix(target, "assignments/"), path.Join(Folder, target)} {
			if way, err := filepath.Rel(path.Dir(page), moved); err == nil && files[moved] != nil {
				return fmt.Sprintf("[%s](%s%s)", words, filepath.ToSlash(way), anchor)
			}
		}
		return words
	})
}
