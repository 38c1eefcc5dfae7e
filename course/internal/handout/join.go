package handout

import (
	"errors"
	"fmt"

	"lockstep/assignments"
	"lockstep/grader/install"
	"lockstep/internal/exercise"
)

const studentModule = "module coursework\n\ngo 1.26.0\n\ntool lockstep/" + install.Command + "\n\nreplace lockstep => ./" + Checker + "\n"

// addModules joins the student's module to the checker's. It is the course's own, if tests need that.
func (f Files) addModules(exercises []exercise.Exercise) error {
	module := install.Module{Mod: []byte(studentModule)}
	for _, e := range exercises {
		if text := e.Own[assignments.ModuleFile]; text != nil {
			module = install.Module{Mod: text, Sum: e.Own[assignments.SumFile]}
		}
	}
	module, err := module.Named("coursework")
	if err != nil {
		return fmt.Errorf("%s/%w", assignments.Folder, err)
	}
	own, ownErr := install.Own()
	module, err = module.Joined()
	f[Checker+"/go.mod"], f[Checker+"/go.sum"], f["go.mod"], f["go.sum"] = own.Mod, own.Sum, module.Mod, module.Sum
	return errors.Join(ownErr, err)
}
