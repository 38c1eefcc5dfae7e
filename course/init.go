package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/home"
)

// sampleRoster names no account and no repository, so that trying a command reaches no stranger.
const sampleRoster = `id,name,email,github,repo
0001,Ada Example,ada@example.edu,,
0002,Ben Sample,ben@example.edu,,
0003,Cy Specimen,cy@example.edu,,
`

const ignored = `# The gradebook holds the secret grading seed and the students' work.
` + config.DefaultDatabase + `*
*.pem
`

// InitOptions are the flags of init.
type InitOptions struct {
	Place
	Backup string // the file to fill the gradebook from, if any
}

type startingFile struct{ name, text string }

// Init starts a course in a folder, or gives one its gradebook.
func Init(ctx context.Context, out io.Writer, opts InitOptions) error {
	at, backup := opts.Place, opts.Backup
	site := home.Site{Dir: at.Dir, Usual: filepath.Join(at.Dir, config.DefaultDatabase), Backup: backup}
	files := []startingFile{{".gitignore", ignored}, {config.DefaultRoster, sampleRoster}, {config.File, config.Template}}
	courseFile := filepath.Join(at.Dir, config.File)
	_, absent := os.Lstat(courseFile)
	if absent == nil {
		c, err := at.readCourse()
		if err != nil {
			return fmt.Errorf("%s already exists, so nothing was changed; mend it, or give init another folder\n%w", courseFile, err)
		}
		site.Usual, files = c.usualDatabase, files[:1]
	} else if err := os.MkdirAll(at.Dir, 0o755); err != nil {
		return fmt.Errorf("%w; give init a folder that you can write to", err)
	}
	site.Address = cmp.Or(at.address(), site.Usual)
	// The course file comes last, so that an init that fails half-way can be run again.
	if changed, err := site.Found(ctx); err != nil {
		return err
	} else if absent == nil && !changed {
		return fmt.Errorf("%s already exists, so nothing was changed; edit it, or give init another folder", courseFile)
	}
	if err := writeStartingFiles(out, at.Dir, files); err != nil {
		return err
	}
	fmt.Fprintf(out, "The gradebook is %s. It holds the grading seed: keep it private, and copy it with `lockstep backup`.\n", gradebook.Redact(site.Address))
	if site.Address != site.Usual {
		fmt.Fprintf(out, "Every command needs its address: in $%s, or as database in %s.\n", DatabaseVariable, config.File)
	}
	switch {
	case absent == nil:
	case backup != "":
		fmt.Fprintf(out, "\nNext, put the course's own %s and roster in place of the samples; a backup has neither.\n", config.File)
	default:
		fmt.Fprintf(out, `
Next, edit %s, save your class list as %s, and run in that folder:
  lockstep roster             to see how the list is read
  lockstep handout DIR        to write what the students get
  lockstep grade --from DIR   to grade what they hand in
`, config.File, config.DefaultRoster)
	}
	return nil
}

func writeStartingFiles(out io.Writer, dir string, files []startingFile) error {
	for _, file := range files {
		name := filepath.Join(dir, file.name)
		switch err := create(name, file.text); {
		case err == nil:
			fmt.Fprintln(out, "Wrote", name)
		case !errors.Is(err, fs.ErrExist):
			return err
		case file.text != ignored:
			fmt.Fprintln(out, "Kept", name)
		default:
			if text, _ := os.ReadFile(name); string(text) != ignored {
				fmt.Fprintf(out, "Kept %s; see that it lists %s\n", name, strings.Join(strings.Split(strings.TrimSpace(ignored), "\n")[1:], " "))
			}
		}
	}
	return nil
}

func create(name, text string) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return cmp.Or(err, file.Close())
}
