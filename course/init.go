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

	"github.com/spf13/cobra"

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

func newInitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Start a course in a folder, or give one a gradebook",
		Long: `Init writes a commented course.toml, a sample roster and a .gitignore, and makes the gradebook
with its secret grading seed. It never changes a file of yours, and no other command makes a gradebook.

In a folder that has a course.toml, it makes only the gradebook. With --from it fills that from a
backup, which restores a course, or moves it to another database.`,
		Example: `  lockstep init mpp-2027
  lockstep init mpp-2027 --from mpp.db --database postgres://lockstep@db.example.edu/mpp`,
	}
	var at place
	at.addDatabaseFlag(cmd)
	from := cmd.Flags().String("from", "", "fill the gradebook from the backup `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 || args[0] == "" {
			return errors.New("init needs one folder, as in: lockstep init mpp-2027")
		}
		at.dir = args[0]
		return initCourse(cmd.Context(), cmd.OutOrStdout(), at, *from)
	}
	return cmd
}

type startingFile struct{ name, text string }

func initCourse(ctx context.Context, out io.Writer, at place, backup string) error {
	site := home.Site{Dir: at.dir, Usual: filepath.Join(at.dir, config.DefaultDatabase), Backup: backup}
	files := []startingFile{{".gitignore", ignored}, {config.DefaultRoster, sampleRoster}, {config.File, config.Template}}
	courseFile := filepath.Join(at.dir, config.File)
	_, absent := os.Lstat(courseFile)
	if absent == nil {
		c, err := at.readCourse()
		if err != nil {
			return fmt.Errorf("%s already exists, so nothing was changed; mend it, or give init another folder\n%w", courseFile, err)
		}
		site.Usual, files = c.usualDatabase, files[:1]
	} else if err := os.MkdirAll(at.dir, 0o755); err != nil {
		return fmt.Errorf("%w; give init a folder that you can write to", err)
	}
	site.Address = cmp.Or(at.address(), site.Usual)
	// The course file comes last, so that an init that fails half-way can be run again.
	if changed, err := site.Found(ctx); err != nil {
		return err
	} else if absent == nil && !changed {
		return fmt.Errorf("%s already exists, so nothing was changed; edit it, or give init another folder", courseFile)
	}
	if err := writeStartingFiles(out, at.dir, files); err != nil {
		return err
	}
	fmt.Fprintf(out, "The gradebook is %s. It holds the grading seed: keep it private, and copy it with `lockstep backup`.\n", gradebook.Redact(site.Address))
	if site.Address != site.Usual {
		fmt.Fprintf(out, "Every command needs its address: in $%s, or as database in %s.\n", databaseVariable, config.File)
	}
	switch {
	case absent == nil:
	case backup != "":
		fmt.Fprintf(out, "\nNext, put the course's own %s and roster in place of the samples; a backup has neither.\n", config.File)
	default:
		fmt.Fprintf(out, `
Next, edit %s, save your class list as %s, and run in that folder:
  lockstep roster   to see how the list is read
  lockstep grade    to grade the class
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
