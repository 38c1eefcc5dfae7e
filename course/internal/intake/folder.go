package intake

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/roster"
)

// Downloads is a folder with a folder or a zip for each student.
type Downloads struct {
	dir      string
	listed   time.Time
	owned    map[string][]string // names, by student
	problems map[string]error    // by student
	// Unclaimed lists the names that are nobody's on the roster.
	Unclaimed []string
}

// ListDownloads finds out whose each entry of dir is.
func ListDownloads(dir string, class []roster.Student) (*Downloads, error) {
	d := &Downloads{listed: time.Now(), owned: map[string][]string{}, problems: map[string]error{}}
	entries, err := os.ReadDir(dir)
	if isZip(dir) && err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is a zip; unpack it, and name the folder that holds each student's folder or zip", dir)
	} else if err != nil {
		return nil, fmt.Errorf("%w; name a folder that holds a folder or a zip for each student", err)
	}
	if d.dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	names := indexNames(class)
	for _, entry := range entries {
		name := entry.Name()
		if !wanted(name, true) {
			continue
		}
		switch owners := names.owners(name); {
		case len(owners) == 1:
			d.owned[owners[0]] = append(d.owned[owners[0]], name)
		case len(owners) > 1:
			for _, student := range owners {
				d.problems[student] = fmt.Errorf("%q could be the work of %s; name it by the roster id", name, strings.Join(owners, " or "))
			}
		case entry.IsDir() || isZip(name):
			d.Unclaimed = append(d.Unclaimed, name)
		}
	}
	if len(d.owned)+len(d.problems) == 0 {
		return nil, fmt.Errorf("nothing in %s is named after a student on the roster; name each folder or zip by roster id or "+
			"GitHub name, or leave it as Canvas or Moodle named it", dir)
	}
	d.suspect(class)
	return d, nil
}

// suspect keeps a misspelt name from becoming a zero.
func (d *Downloads) suspect(class []roster.Student) {
	for _, s := range class {
		if len(d.owned[s.ID]) > 0 || d.problems[s.ID] != nil {
			continue
		}
		if i := slices.IndexFunc(d.Unclaimed, func(name string) bool { return resembles(name, s) }); i >= 0 {
			d.problems[s.ID] = fmt.Errorf("nothing is named after this student, but %q comes close; rename it to %s, or take it away", d.Unclaimed[i], s.ID)
		}
	}
}

func isZip(name string) bool { return strings.EqualFold(filepath.Ext(name), ".zip") }

// FromDownloads takes a student's folder or zip.
func (c *Collector) FromDownloads(ctx context.Context, student string, d *Downloads) error {
	return c.collect(ctx, student, func(b before) haul {
		h := haul{asOf: d.listed, problem: d.problems[student]}
		if h.problem != nil {
			return h
		}
		var found []string
		candidates := d.candidates(student)
		for _, name := range candidates {
			switch w, err := c.readDownload(filepath.Join(d.dir, name), d.listed); {
			case errors.Is(err, errOtherFile) && len(candidates) > 1: // such as a report beside the code
				h.note = fmt.Sprintf("%s was not read", name)
			case err != nil:
				return haul{problem: fmt.Errorf("%s: %w", name, err)}
			case len(w.sources) > 0:
				h.works, found = append(h.works, w), append(found, name)
			}
		}
		switch {
		case len(found) > 1:
			return haul{problem: fmt.Errorf("%s each hold work; leave only the one that counts", strings.Join(found, " and "))}
		case len(found) == 0 && h.note != "":
			return haul{problem: fmt.Errorf("%s: %w", h.note, errOtherFile)}
		case len(d.owned[student]) == 0 && len(b.newest) == 0:
			h.note = "nothing was handed in"
		}
		return h
	})
}

// candidates lists a student's entries, and the archives that lie right in their folders, as Moodle leaves them.
func (d *Downloads) candidates(student string) (names []string) {
	for _, name := range d.owned[student] {
		inside, _ := os.ReadDir(filepath.Join(d.dir, name))
		if root, err := findRoot(os.DirFS(filepath.Join(d.dir, name))); err == nil && root == "" {
			for _, entry := range inside {
				if entry.Type().IsRegular() && isArchive(entry.Name()) && wanted(entry.Name(), true) {
					names = append(names, filepath.Join(name, entry.Name()))
				}
			}
			continue
		}
		names = append(names, name)
	}
	return names
}

var errOtherFile = errors.New("it is neither a folder nor a zip; unpack it into a folder")

func (c *Collector) readDownload(name string, listed time.Time) (work, error) {
	delivery := c.untrusted(name, "", listed)
	switch info, err := os.Stat(name); {
	case err != nil:
		return work{}, err
	case info.IsDir():
		return c.readFolder(name, delivery)
	case info.Mode().IsRegular() && isZip(name):
		return c.readZip(name, delivery)
	}
	return work{}, errOtherFile
}

func isArchive(name string) bool {
	return slices.Contains([]string{".zip", ".gz", ".tgz", ".tar", ".7z", ".rar", ".xz", ".bz2"}, strings.ToLower(filepath.Ext(name)))
}
