package answers

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

// NamedBy gives the assignments that a file's path points to, if it points anywhere. That may be
// to none, in the folder of exercises that the course does not set. Inner names go before outer
// ones, and a folder's before the file's own, which may be just a title.
func NamedBy(c *config.Course, file string) (ids []string, named bool) {
	folders := strings.Split(strings.ToLower(path.Dir(file)), "/")
	for i, folder := range slices.Backward(folders) {
		folder = strings.TrimSuffix(folder, ".zip")
		inner := ""
		if i > 0 {
			inner = folders[i-1] + "/" + folder
		}
		inFolder := func(e exercise.Exercise) bool { return e.Assignment() == folder }
		for _, fits := range []func(config.Assignment) bool{
			func(a config.Assignment) bool { return a.Has(inner) },
			func(a config.Assignment) bool { return strings.EqualFold(a.ID, folder) },
			func(a config.Assignment) bool { return slices.ContainsFunc(a.Exercises, inFolder) },
		} {
			if ids = those(c, fits); len(ids) > 0 {
				return ids, true
			}
		}
		if slices.ContainsFunc(c.Catalogue.Exercises, inFolder) && !strings.HasSuffix(folders[i], ".zip") {
			return nil, true
		}
	}
	name := words(strings.TrimSuffix(path.Base(file), path.Ext(file)))
	ids = those(c, func(a config.Assignment) bool { return len(a.ID) > 2 && strings.Contains(name, words(a.ID)) })
	return ids, len(ids) > 0
}

func those(c *config.Course, fits func(config.Assignment) bool) (ids []string) {
	for _, a := range c.Assignments {
		if fits(a) {
			ids = append(ids, a.ID)
		}
	}
	return ids
}

var word = regexp.MustCompile(`\pL+|\pN+`)

// words makes "Lab 1" and "lab1" alike, and unlike the start of "lab12".
func words(name string) string {
	return " " + strings.Join(word.FindAllString(strings.ToLower(name), -1), " ") + " "
}
