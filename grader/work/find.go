// Package work finds the exercises in whatever was handed in: a folder, a zip, a commit or a lone
// file. The path decides first, and then the package and signatures. It never guesses: what might
// be an exercise that is missing is kept as unread. It runs none of the code.
package work

import (
	"maps"
	"path"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// Result is what a tree holds.
type Result struct {
	Found  map[string]Found // by exercise; an untouched starter is no work
	Unread []Unread
}

// Found is the work on one exercise.
type Found struct {
	Path   string          // the folder that it lies in
	Source source.Snapshot // as if that were <assignment>/<exercise>
}

// Unread is something that might be the work on an exercise that is missing.
type Unread struct {
	Path      string
	Reason    string   // why it was not read
	Exercises []string // those that it might be
	// Vague says that nothing in it points to some exercises rather than others.
	Vague bool
	// Document marks a file with no sign of code. Beside work that was read, it is a report.
	Document bool
	Source   source.Snapshot // as much as was kept, for [Adopt]
	Digest   string          // changes with its content
}

// evidence is what says that some files are an exercise, the strongest first.
type evidence int

const (
	byPath    evidence = iota // <assignment>/<exercise>
	byFolder                  // <exercise>
	byPackage                 // package <exercise>
)

// piece is some Go files of one folder that may be one exercise.
type piece struct {
	dir   string
	files []string
	outline
	evidence evidence
}

type finder struct {
	*Tree
	wanted, known []exercise.Exercise
	starters      map[string]outline
	outlines      map[string]outline  // by file
	claims        map[string][]*piece // by exercise
	accounted     map[string]bool     // files that were read, or are no work of a wanted exercise
	doubtful      []doubt
}

// doubt is a piece that was not read.
type doubt struct {
	*piece
	reason    string
	exercises []exercise.Exercise
	vague     bool
}

// Find looks for the wanted exercises. What lies in the place of another one, built in or
// of a course's catalogue, is that one's, and is left alone.
func (t *Tree) Find(wanted []exercise.Exercise, catalogue ...exercise.Exercise) Result {
	f := finder{
		Tree: t, wanted: wanted, known: slices.Clone(wanted),
		starters: map[string]outline{}, outlines: map[string]outline{}, claims: map[string][]*piece{}, accounted: map[string]bool{},
	}
	for _, e := range slices.Concat(catalogue, assignments.All()) {
		if !slices.ContainsFunc(f.known, func(known exercise.Exercise) bool { return known.ID == e.ID }) {
			f.known = append(f.known, e)
		}
	}
	folders := map[string][]string{}
	for _, name := range f.searched() {
		if isBuilt(name) {
			folders[path.Dir(name)] = append(folders[path.Dir(name)], name)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(folders)) {
		f.claimFolder(dir, folders[dir])
	}
	r := Result{Found: map[string]Found{}}
	for _, e := range wanted {
		if found, ok := f.decide(e); ok {
			r.Found[e.ID] = found
		}
	}
	if len(r.Found) < len(wanted) {
		r.Unread = f.unread(r.Found)
	}
	return r
}

// searched lists the files that work may be in. A handout has solved code in the others.
func (t *Tree) searched() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(t.files)), func(name string) bool {
		return slices.ContainsFunc(strings.Split(strings.ToLower(path.Dir(name)), "/"), func(folder string) bool {
			return folder == exercise.FlawedFolder || folder == "vendor"
		})
	})
}

// isBuilt reports whether the go command would build a file.
func isBuilt(name string) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && !strings.ContainsAny(path.Base(name)[:1], "_#~")
}

func where(exercises []exercise.Exercise, keep func(exercise.Exercise) bool) (kept []exercise.Exercise) {
	for _, e := range exercises {
		if keep(e) {
			kept = append(kept, e)
		}
	}
	return kept
}

func (f *finder) wants(e exercise.Exercise) bool {
	return slices.ContainsFunc(f.wanted, func(w exercise.Exercise) bool { return w.ID == e.ID })
}

func (f *finder) starter(e exercise.Exercise) outline {
	if _, known := f.starters[e.ID]; !known {
		f.starters[e.ID] = starterOf(e)
	}
	return f.starters[e.ID]
}

func (f *finder) outline(name string) outline {
	if _, known := f.outlines[name]; !known {
		f.outlines[name] = outlineOf(f.files[name].data)
	}
	return f.outlines[name]
}

func (f *finder) piece(files []string, why evidence) *piece {
	var parts []outline
	for _, name := range files {
		parts = append(parts, f.outline(name))
	}
	return &piece{dir: path.Dir(files[0]), files: files, outline: merged(parts...), evidence: why}
}

func (f *finder) account(files []string) {
	for _, name := range files {
		f.accounted[name] = true
	}
}

// claimFolder says which exercise each of a folder's Go files is for.
func (f *finder) claimFolder(dir string, files []string) {
	lower := "/" + strings.ToLower(dir)
	placed := where(f.known, func(e exercise.Exercise) bool { return strings.HasSuffix(lower, "/"+e.ID) })
	if len(placed) == 0 {
		f.claimLoose(files)
		return
	}
	e := placed[0]
	if !f.wants(e) {
		f.account(files)
		return
	}
	var given, own []string
	for _, name := range files {
		if slices.Contains(f.starter(e).texts, f.outline(name).texts[0]) {
			given = append(given, name)
		} else {
			own = append(own, name)
		}
	}
	if len(given) > 0 && len(own) > 0 && f.piece(given, byPath).hasNew && f.piece(own, byPath).hasNew {
		// Together they could only fail to build.
		f.claims[e.ID] = append(f.claims[e.ID], f.piece(given, byPath))
		f.claimLoose(own)
		return
	}
	f.claims[e.ID] = append(f.claims[e.ID], f.piece(files, byPath))
	if foreign := slices.DeleteFunc(own, func(name string) bool { return f.outline(name).pkg == e.Package() }); len(foreign) < len(files) {
		f.claimLoose(foreign)
	}
}

// claimLoose splits a folder's files by package, and a package with several New by those.
func (f *finder) claimLoose(files []string) {
	packages := map[string][]string{}
	for _, name := range files {
		packages[f.outline(name).pkg] = append(packages[f.outline(name).pkg], name)
	}
	for _, pkg := range slices.Sorted(maps.Keys(packages)) {
		heads := slices.DeleteFunc(slices.Clone(packages[pkg]), func(name string) bool { return !f.outline(name).hasNew })
		helpers := slices.DeleteFunc(slices.Clone(packages[pkg]), func(name string) bool { return f.outline(name).hasNew })
		if len(heads) < 2 || len(heads) > maxUnread {
			f.claim(packages[pkg], len(packages) == 1)
			continue
		}
		for _, head := range heads {
			f.claim(append([]string{head}, helpers...), len(packages) == 1)
		}
	}
}

// claim finds the one exercise that a package is for. The folder's name speaks only for a package
// that has it to itself.
func (f *finder) claim(files []string, alone bool) {
	p := f.piece(files, byFolder)
	named := f.called(path.Base(p.dir))
	if len(named) == 0 || !alone && p.pkg != named[0].Package() {
		named, p.evidence = f.called(p.pkg), byPackage
	}
	if given := where(append(f.called(p.pkg), named...), func(e exercise.Exercise) bool { return p.sameAs(f.starter(e)) }); len(given) > 0 {
		f.account(files)
		f.claims[given[0].ID] = append(f.claims[given[0].ID], p)
		return
	}
	named = where(narrowed(named, func(e exercise.Exercise) bool { return mentions(p.dir, e.Assignment()) }), f.wants)
	alike := where(named, func(e exercise.Exercise) bool { return p.resembles(f.starter(e)) })
	switch alike = narrowed(alike, func(e exercise.Exercise) bool { return p.fits(f.starter(e)) }); {
	case len(alike) == 1:
		f.claims[alike[0].ID] = append(f.claims[alike[0].ID], p)
	case len(alike) > 1:
		f.doubtful = append(f.doubtful, doubt{p, "it fits more than one exercise", alike, false})
	case len(named) > 0:
		f.doubtful = append(f.doubtful, doubt{p, "it has none of the starter's methods", named, false})
	case p.pkg != "":
		alike = where(f.wanted, func(e exercise.Exercise) bool { return p.resembles(f.starter(e)) })
		if len(alike) > 0 {
			f.doubtful = append(f.doubtful, doubt{p, "neither its folder nor its package is named after the exercise", alike, true})
		}
	}
}

func (f *finder) called(name string) []exercise.Exercise {
	return where(f.known, func(e exercise.Exercise) bool { return strings.EqualFold(e.Package(), name) })
}

// narrowed keeps the exercises that pass a test, unless none does.
func narrowed(exercises []exercise.Exercise, test func(exercise.Exercise) bool) []exercise.Exercise {
	if kept := where(exercises, test); len(kept) > 0 {
		return kept
	}
	return exercises
}

// mentions reports whether a path leads through a folder or a zip of some name.
func mentions(dir, name string) bool {
	return slices.ContainsFunc(strings.Split(strings.ToLower(dir), "/"), func(part string) bool { return strings.TrimSuffix(part, ".zip") == name })
}

// strongest keeps the claims on e that have the best evidence. Of those with a full path, it drops
// any that lies below another, or beside one that has the exact name.
func strongest(claims []*piece, e exercise.Exercise) []*piece {
	isExact := func(p *piece) bool { return strings.HasSuffix("/"+p.dir, "/"+e.ID) }
	best, exactAt := byPackage, map[string]bool{}
	for _, p := range claims {
		if best = min(best, p.evidence); p.evidence == byPath {
			exactAt[p.top()] = exactAt[p.top()] || isExact(p)
		}
	}
	return slices.DeleteFunc(slices.Clone(claims), func(p *piece) bool {
		if p.evidence != byPath {
			return p.evidence != best
		}
		for dir := p.top(); dir != "."; {
			dir = path.Dir(dir)
			if _, above := exactAt[dir]; above {
				return true
			}
		}
		return exactAt[p.top()] && !isExact(p)
	})
}

// top is the folder that holds the assignments, for a piece that was claimed by its path.
func (p *piece) top() string { return path.Dir(path.Dir(p.dir)) }

// decide takes the best claim on an exercise, if it has no rival that differs from it.
func (f *finder) decide(e exercise.Exercise) (Found, bool) {
	claims := f.claims[e.ID]
	best := strongest(claims, e)
	untouched := func(p *piece) bool { return p.sameAs(f.starter(e)) }
	reason := "the work was handed in more than once"
	if i := slices.IndexFunc(best, untouched); i >= 0 {
		reason = "it lies beside the untouched starter"
	} else if len(best) > 0 && !slices.ContainsFunc(best, func(p *piece) bool { return !p.sameAs(best[0].outline) }) {
		snapshot, err := f.capture(best[0], e)
		if err == nil {
			for _, p := range claims {
				f.account(p.files)
			}
			module := f.module(best[0])
			for name := range snapshot.Files {
				if rest, moved := below(e.ID, name); moved {
					f.accounted[path.Join(best[0].dir, rest)] = true
				} else {
					f.accounted[path.Join(module, name)] = true
				}
			}
			return Found{Path: best[0].dir, Source: snapshot}, true
		}
		reason = err.Error()
	}
	for _, p := range claims {
		if untouched(p) {
			f.account(p.files)
		} else {
			might := []exercise.Exercise{e}
			if p.pkg != e.Package() {
				might = append(might, f.called(p.pkg)...)
			}
			f.doubtful = append(f.doubtful, doubt{p, reason, might, false})
		}
	}
	return Found{}, false
}
