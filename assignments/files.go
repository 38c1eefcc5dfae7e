package assignments

import (
	"io/fs"
	"path"
	"strings"
)

// GoFiles lists the files of the package in dir, tests aside.
func GoFiles(files fs.FS, dir string) (names []string) {
	entries, _ := fs.ReadDir(files, dir) // a folder that is not there has none
	for _, entry := range entries {
		if name := path.Join(dir, entry.Name()); !entry.IsDir() && isSource(name) {
			names = append(names, name)
		}
	}
	return names
}

func isSource(name string) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && !isLitter(name)
}

// isLitter reports whether a file or folder is one that editors, git or file managers leave about.
func isLitter(name string) bool {
	base := path.Base(name)
	return strings.ContainsAny(base[:1], "._#~") || strings.HasSuffix(base, "~") || base == "Thumbs.db" ||
		strings.Contains(" .bak .orig .rej .swp .tmp ", " "+path.Ext(base)+" ")
}
