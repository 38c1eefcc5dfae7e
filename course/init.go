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
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Start a course in a folder",
		Long: `Init writes a commented course.toml, a sample roster and a .gitignore, and makes the gradebook
with its secret grading seed. It never changes a file that is there already.`,
		Example: `  lockstep init mpp-2027`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return errors.New("init needs one folder, as in: lockstep init mpp-2027")
			}
			return initCourse(cmd.Context(), cmd.OutOrStdout(), args[0])
		},
	}
}

func initCourse(ctx context.Context, out io.Writer, dir string) error {
	if _, err := os.Lstat(filepath.Join(dir, config.File)); err == nil {
		return fmt.Errorf("%s already exists, so nothing was changed; edit it, or give init another folder", filepath.Join(dir, config.File))
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("%w; give init a folder that you can write to", err)
	}
	// The course file comes last, so that an init that fails half-way can be run again.
	book, err := gradebook.Open(ctx, filepath.Join(dir, config.DefaultDatabase))
	if err != nil {
		return err
	}
	if err := book.Close(); err != nil {
		return err
	}
	for _, file := range []struct{ name, text string }{
		{".gitignore", ignored}, {config.DefaultRoster, sampleRoster}, {config.File, config.Template},
	} {
		name := filepath.Join(dir, file.name)
		switch err := create(name, file.text); {
		case err == nil:
			fmt.Fprintln(out, "Wrote", name)
		case !errors.Is(err, fs.ErrExist):
			return err
		case file.text == ignored:
			fmt.Fprintf(out, "Kept %s; see that it lists %s\n", name, strings.Join(strings.Split(strings.TrimSpace(ignored), "\n")[1:], " "))
		default:
			fmt.Fprintln(out, "Kept", name)
		}
	}
	fmt.Fprintf(out, `The gradebook is %s. It holds the grading seed: keep it private, and back it up.

Next, edit %s, save your class list as %s, and run in that folder:
  lockstep roster   to see how the list is read
  lockstep grade    to grade the class
`, filepath.Join(dir, config.DefaultDatabase), config.File, config.DefaultRoster)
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
