package intake

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lockstep/assignments"
	"lockstep/course/internal/answers"
	"lockstep/course/internal/roster"
	"lockstep/grader/work"
)

// Downloads is a folder with one or more entries for each student: folders, zips or lone files.
type Downloads struct {
	dir      string
	listed   time.Time
	owned    map[string][]string // names, by student or team
	nameless []nameless
	// Unclaimed lists the names that are nobody's on the roster.
	Unclaimed []string

	// By assignment, once [Collector.Open] has set them.
	fetches map[string]bool // the download counts as a fetch of it
	about   map[string]bool // it was named, or some entry holds work for it
}

// nameless is an entry whose name does not say whose it is.
type nameless struct {
	name     string
	students []string // whose it may be; the empty id stands for anybody
	reason   string
}

// ListDownloads finds out whose each entry of dir is. Those of students who have left are passed over.
func ListDownloads(dir string, class, former []roster.Student, teams ...string) (*Downloads, error) {
	d := &Downloads{listed: time.Now(), owned: map[string][]string{}}
	entries, err := os.ReadDir(dir)
	if work.IsZip(dir) && err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is a zip; unpack it, and name the folder that holds each student's folder or zip", dir)
	} else if err != nil {
		return nil, fmt.Errorf("%w; name a folder that holds a folder or a zip for each student", err)
	}
	if d.dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	var strangers []fs.DirEntry
	names, gone := indexNames(class), indexNames(former)
	ofTeams := indexTeams(teams)
	for _, entry := range entries {
		name := entry.Name()
		switch owners, team := names.owners(name), ofTeams.owners(name, names); {
		case work.Hidden(name):
		case len(team) == 1:
			d.owned[team[0]] = append(d.owned[team[0]], name)
		case len(team) > 1 && len(owners) == 0:
			d.nameless = append(d.nameless, nameless{name, []string{""}, "its name fits more than one team"})
		case len(owners) == 1:
			d.owned[owners[0]] = append(d.owned[owners[0]], name)
		case len(owners) > 1:
			d.nameless = append(d.nameless, nameless{name, owners, "its name fits more than one student"})
		case len(gone.owners(name)) > 0:
			d.Unclaimed = append(d.Unclaimed, name)
		default:
			strangers = append(strangers, entry)
		}
	}
	if len(d.owned)+len(d.nameless) == 0 {
		return nil, fmt.Errorf("nothing in %s is named after a student on the roster; name each folder or zip by roster id or "+
			"GitHub name, or leave it as Canvas or Moodle named it", dir)
	}
	for _, entry := range strangers {
		d.suspect(entry, class)
	}
	return d, nil
}

// suspect keeps a misspelt name from becoming a zero. A download's own lists and notes are nobody's work.
func (d *Downloads) suspect(entry fs.DirEntry, class []roster.Student) {
	name := entry.Name()
	var near []string
	for _, s := range class {
		if len(d.owned[s.ID]) == 0 && resembles(name, s) {
			near = append(near, s.ID)
		}
	}
	if _, uploaded := uploadedAs(name); len(near) == 0 && !uploaded && entry.Type().IsRegular() && isDocument(filepath.Join(d.dir, name)) {
		return
	}
	d.Unclaimed = append(d.Unclaimed, name)
	d.nameless = append(d.nameless, nameless{name, []string{""}, "its name fits nobody on the roster"})
	if len(near) > 0 {
		d.nameless = append(d.nameless, nameless{name, near, "its name fits nobody, but comes close to this student's"})
	}
}

// isDocument reports whether a file shows no sign of work on any exercise.
func isDocument(onDisk string) bool {
	if work.IsArchive(onDisk) || filepath.Ext(onDisk) == ".go" {
		return false
	}
	tree, err := work.Read(onDisk)
	return err == nil && !slices.ContainsFunc(tree.Find(assignments.All()).Unread, func(u work.Unread) bool { return !u.Document })
}

// Fetches reports whether the download counts as a fetch of an assignment, so that no entry means no work.
func (d *Downloads) Fetches(assignment string) bool { return d.fetches[assignment] }

// read takes some entries as one piece of work. It gives the entry behind each name in the tree.
func (d *Downloads) read(tree *work.Tree, entries []string) (behind map[string]string) {
	behind = map[string]string{}
	for i, entry := range entries {
		onDisk := filepath.Join(d.dir, entry)
		info, err := os.Stat(onDisk)
		// The student's name must not pass for an exercise's, nor decide whether Go builds a file.
		name, uploaded := uploadedAs(entry)
		switch ending := entry[len(stem(entry)):]; {
		case err == nil && info.IsDir():
			name = "entry"
		case uploaded:
		case tree.ReadAnswers && strings.EqualFold(ending, ".md"):
			name = answers.File
		default:
			name = "solution" + ending
		}
		if _, taken := behind[name]; taken || name == "" || work.Hidden(name) {
			name = fmt.Sprint(i, name)
		}
		behind[name] = entry
		var size int64
		if err == nil {
			size, err = info.Size(), tree.AddPath(name, onDisk)
		}
		if err != nil {
			tree.AddUnreadable(name, size, err)
		}
	}
	return behind
}

// handIns reads a student's entries. Those that Canvas marks as late came at a time of their own.
func (c *Collector) handIns(d *Downloads, entries []string) (all []handIn) {
	for _, late := range []bool{false, true} {
		group := slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return isLate(entry) != late })
		if len(group) == 0 {
			continue
		}
		tree := c.newTree()
		behind := d.read(tree, group)
		h := c.find(tree, c.untrusted(filepath.Join(d.dir, strings.Join(group, " + ")), "", d.listed))
		h.late = late
		h.shown = func(name string) string {
			top, _, _ := strings.Cut(name, "/")
			if entry, known := behind[top]; known {
				return entry + name[len(top):]
			}
			return strings.Join(group, " + ")
		}
		for id, found := range h.Found {
			found.Path = h.shown(found.Path)
			h.Found[id] = found
		}
		for i := range h.Unread {
			h.Unread[i].Path = h.shown(h.Unread[i].Path)
		}
		for i, blank := range h.settled {
			h.settled[i] = h.shown(blank)
		}
		c.placeInDownload(d, &h)
		all = append(all, h)
	}
	return all
}
