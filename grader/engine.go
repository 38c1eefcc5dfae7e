package grader

import (
	"crypto/sha256"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lockstep"
	"lockstep/internal/exercise"
)

const families = "families"

// Engine is a digest of the code that decides e's verdicts. Unlike [Version], it outlasts a change
// to comments, commands, rendering, handouts or other families.
// It leaves out a course's own files, but not the built-in families that those import.
func Engine(e exercise.Exercise) string {
	dirs := []string{path.Join(families, e.Family)}
	for _, name := range slices.Sorted(maps.Keys(e.Own.In(families))) {
		for _, imported := range familyImport.FindAllSubmatch(e.Own[name], -1) {
			dirs = append(dirs, string(imported[1]))
		}
	}
	return ownEngines().of(dirs...)
}

var ownEngines = sync.OnceValue(func() engines { return digestEngines(lockstep.Source) })

// engines holds a digest of each package that can bear on a verdict.
type engines struct {
	common  []byte
	digests map[string][]byte   // of the packages under families
	imports map[string][]string // among those
}

var (
	decidesNothing = regexp.MustCompile(`^(embed\.go|cmd/|internal/(english|spelling|tty)/|grader/(console|render|scaling)/|grader/doctor|hardware/litmus/)`)
	porcupineLine  = regexp.MustCompile(`porcupine v\S+`)
)

func digestEngines(source fs.FS) engines {
	all := engines{digests: map[string][]byte{}, imports: map[string][]string{}}
	requirements, _ := fs.ReadFile(source, "go.mod") // embedded files cannot fail
	all.common = porcupineLine.Find(requirements)
	_ = fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, _ error) error {
		// What the catalogue says of an exercise is in the exercise itself.
		catalogue := strings.HasPrefix(name, "assignments/") && !strings.HasPrefix(name, "assignments/kit/")
		if path.Ext(name) != ".go" || !lockstep.InEveryCopy(name) || decidesNothing.MatchString(name) || catalogue {
			return nil
		}
		text, _ := fs.ReadFile(source, name)
		if dir := path.Dir(name); strings.HasPrefix(dir, families) {
			all.digests[dir] = chain(all.digests[dir], text)
			for _, imported := range familyImport.FindAllSubmatch(text, -1) {
				all.imports[dir] = append(all.imports[dir], string(imported[1]))
			}
		} else {
			all.common = chain(all.common, text)
		}
		return nil
	})
	return all
}

var familyImport = regexp.MustCompile(`"lockstep/(` + families + `[^"]*)"`)

// chain extends a digest by the tokens and directives of a file.
func chain(digest, text []byte) []byte {
	tokens := slices.Clone(digest)
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, scanner.ScanComments)
	for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
		if tok != token.COMMENT || strings.HasPrefix(literal, "//go:") {
			tokens = append(append(tokens, byte(tok)), literal...)
		}
	}
	sum := sha256.Sum256(tokens)
	return sum[:]
}

func (all engines) of(dirs ...string) string {
	digest := sha256.New()
	digest.Write(all.common)
	for i := 0; i < len(dirs); i++ {
		digest.Write(all.digests[dirs[i]])
		for _, dir := range all.imports[dirs[i]] {
			if !slices.Contains(dirs, dir) {
				dirs = append(dirs, dir)
			}
		}
	}
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}
