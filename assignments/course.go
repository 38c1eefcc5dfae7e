package assignments

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lockstep"
	"lockstep/internal/exercise"
)

// CourseFile marks the folder of a course.
const CourseFile = "course.toml"

// maxFileBytes leaves room for a handout's figures.
const maxFileBytes = 10 << 20

// OfCourse is the built-in catalogue, with what the course in dir adds to it or lays over it.
func OfCourse(dir string) (Catalogue, error) {
	c, err := BuiltIn().Under(os.DirFS(dir))
	if err != nil && dir != "." {
		// Each line starts with the name of a file.
		prefix := strings.TrimSuffix(dir, string(os.PathSeparator)) + string(os.PathSeparator)
		err = errors.New(prefix + strings.ReplaceAll(err.Error(), "\n", "\n"+prefix))
	}
	return c, err
}

// Under gives c with the assignments and families of a course's folder laid over it. It reads
// nothing else, and nothing later: the result does not change when the folder does.
func (c Catalogue) Under(course fs.FS) (Catalogue, error) {
	r := courseReader{course: course, files: exercise.Files{}}
	ids := definedIn(course)
	for _, e := range c.Exercises {
		ids = append(ids, e.ID)
	}
	slices.Sort(ids)
	for _, id := range slices.Compact(ids) {
		r.exercise(id)
	}
	r.families()
	r.module()
	r.misnamed()
	if len(r.mistakes) > 0 || len(r.files) == 0 {
		return c, errors.Join(r.mistakes...)
	}
	c, err := Load(layered(r.files, c.Files))
	for i, e := range c.Exercises {
		c.Exercises[i].Own = r.deciding(e, c.Files)
	}
	return c, err
}

// Source holds the starter and the family of an exercise, given its [exercise.Exercise.Own].
func Source(own exercise.Files) fs.FS { return layered(own, lockstep.Source) }

// courseReader takes only the folders of exercises and families, so a course may keep other things
// beside them. It follows no link, which could lead to a solution.
type courseReader struct {
	course   fs.FS
	files    exercise.Files
	seen     []string // assignments
	mistakes []error
}

func (r *courseReader) exercise(id string) {
	assignment := path.Join(Folder, path.Dir(id))
	if !slices.Contains(r.seen, assignment) {
		r.seen = append(r.seen, assignment)
		r.walk(assignment, func(_ string, isDir bool) bool { return !isDir })
	}
	r.walk(path.Join(Folder, id), func(string, bool) bool { return true })
}

func (r *courseReader) families() {
	entries, _ := fs.ReadDir(r.course, FamiliesFolder) // most courses have none
	for _, entry := range entries {
		if dir := path.Join(FamiliesFolder, entry.Name()); !isLitter(dir) && len(GoFiles(r.course, dir)) > 0 {
			r.walk(dir, func(name string, isDir bool) bool { return isDir || isSource(name) })
		}
	}
}

func (r *courseReader) module() {
	entries, _ := fs.ReadDir(r.course, Folder) // many courses have none
	for _, entry := range entries {
		if name := path.Join(Folder, entry.Name()); name == ModuleFile || name == SumFile {
			if err := r.read(name, entry); err != nil {
				r.mistakes = append(r.mistakes, err)
			}
		}
	}
}

// misnamed finds the definitions that would otherwise be passed over in silence.
func (r *courseReader) misnamed() {
	names, _ := fs.Glob(r.course, path.Join(Folder, "*", "*", "[Ee]xercise*.[Tt][Oo][Mm][Ll]*")) // the pattern is well formed
	shallow, _ := fs.Glob(r.course, path.Join(Folder, "*", DefinitionFile))
	for _, name := range append(names, shallow...) {
		if !isLitter(name) && (slices.Contains(shallow, name) || r.files[path.Join(path.Dir(name), DefinitionFile)] == nil) && len(r.mistakes) == 0 {
			r.mistakes = append(r.mistakes, fmt.Errorf("%s: an exercise is defined in %s/ASSIGNMENT/NAME/%s; move or rename this file", name, Folder, DefinitionFile))
		}
	}
}

// walk reads what is wanted of a folder, if it is there.
func (r *courseReader) walk(dir string, wanted func(name string, isDir bool) bool) {
	info, err := fs.Lstat(r.course, dir)
	if err != nil && !errors.Is(err, fs.ErrPermission) || err == nil && info.Mode().IsRegular() {
		return
	}
	if err == nil {
		err = plainEntry(dir, info.Mode())
	}
	if err == nil {
		err = fs.WalkDir(r.course, dir, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || name == dir:
				return err
			case !isLitter(name) && wanted(name, entry.IsDir()):
				return r.read(name, entry)
			case entry.IsDir():
				return fs.SkipDir
			}
			return nil
		})
	}
	if unread, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("%s: %w", unread.Path, unread.Err)
	}
	if err != nil {
		r.mistakes = append(r.mistakes, err)
	}
}

func plainEntry(name string, mode fs.FileMode) error {
	if !mode.IsDir() && !mode.IsRegular() {
		return fmt.Errorf("%s: this is a link or a special file, and students get what is here; put a copy in its place", name)
	}
	return nil
}

func (r *courseReader) read(name string, entry fs.DirEntry) error {
	if err := plainEntry(name, entry.Type()); err != nil || entry.IsDir() {
		return err
	}
	if info, err := entry.Info(); err == nil && info.Size() > maxFileBytes {
		return fmt.Errorf("%s: this file is larger than %d MB, and every student would get it; move it elsewhere", name, maxFileBytes>>20)
	}
	text, err := fs.ReadFile(r.course, name)
	if slices.Contains([]string{".go", ".toml", ".md", ".mod", ".sum"}, path.Ext(name)) && !strings.Contains(name, "/"+exercise.TestData+"/") {
		text = plainText(text) // so that a checkout on Windows asks for no regrade
	}
	r.files[name] = append([]byte{}, text...)
	return err
}

// deciding picks the course's files that bear on e's verdicts: its definition, its starter, its
// family and the families that this one imports, or else its tests and what they need.
func (r *courseReader) deciding(e exercise.Exercise, all fs.FS) (own exercise.Files) {
	dir := path.Join(Folder, e.ID)
	names := slices.Concat([]string{path.Join(dir, DefinitionFile)}, GoFiles(all, dir), GoFiles(all, path.Join(dir, exercise.FlawedFolder)))
	if e.ByTests() {
		names = slices.Concat(names, []string{ModuleFile, SumFile}, testFiles{all, dir}.sources())
		names = slices.AppendSeq(names, maps.Keys(r.files.In(path.Join(dir, exercise.TestData))))
	}
	for dirs, i := []string{path.Join(FamiliesFolder, e.Family)}, 0; i < len(dirs) && r.hasFamilies() && !e.ByTests(); i++ {
		for _, name := range GoFiles(all, dirs[i]) {
			names = append(names, name)
			text, _ := fs.ReadFile(all, name) // it is in memory
			for _, imported := range Imports(text) {
				if dir, ok := strings.CutPrefix(imported.Path, "lockstep/"); ok && strings.HasPrefix(dir, FamiliesFolder+"/") && !slices.Contains(dirs, dir) {
					dirs = append(dirs, dir)
				}
			}
		}
	}
	for _, name := range names {
		if text, ok := r.files[name]; ok {
			if own == nil {
				own = exercise.Files{}
			}
			own[name] = text
		}
	}
	return own
}

func (r *courseReader) hasFamilies() bool { return len(r.files.In(FamiliesFolder)) > 0 }

// Import is one import of a Go file.
type Import struct {
	Path string
	Line int
}

// Imports lists those that can be read. The compiler will say what is wrong with the rest.
func Imports(text []byte) (imports []Import) {
	positions := token.NewFileSet()
	syntax, _ := parser.ParseFile(positions, "", text, parser.ImportsOnly)
	for _, spec := range syntax.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		imports = append(imports, Import{imported, positions.Position(spec.Pos()).Line})
	}
	return imports
}

// OwnReference gives the folder of solutions of the course in dir if it has one for an exercise, or else "".
func OwnReference(dir, id string) string {
	if dir != "" && len(GoFiles(os.DirFS(dir), path.Join(ReferenceFolder, id))) > 0 {
		return filepath.Join(dir, ReferenceFolder)
	}
	return ""
}

// Watched lists the files of the course in dir whose change could change how it is graded.
func Watched(dir string) (files []string) {
	for _, pattern := range []string{
		Folder + "/*/*/" + DefinitionFile, Folder + "/*/*/*.go", Folder + "/*/*/" + exercise.FlawedFolder + "/*.go",
		FamiliesFolder + "/*/*.go", FamiliesFolder + "/*/*/*.go", ReferenceFolder + "/*/*/*.go", ModuleFile, SumFile,
	} {
		names, _ := fs.Glob(os.DirFS(dir), pattern) // the patterns are well formed
		for _, name := range slices.DeleteFunc(names, isLitter) {
			files = append(files, filepath.Join(dir, filepath.FromSlash(name)))
		}
	}
	data, _ := fs.Glob(os.DirFS(dir), Folder+"/*/*/"+exercise.TestData)
	for _, folder := range data {
		_ = fs.WalkDir(os.DirFS(dir), folder, func(name string, entry fs.DirEntry, err error) error { // reading the course reports errors
			if err == nil && !entry.IsDir() && !isLitter(name) {
				files = append(files, filepath.Join(dir, filepath.FromSlash(name)))
			}
			return nil
		})
	}
	return files
}
