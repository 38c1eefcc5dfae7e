package cli

import (
	"context"
	"errors"
	"io"
	"regexp"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/job"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

func newReplayCommand(ed edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay TOKEN",
		Short: "Run the schedule of a finding again",
		Long: `Replay runs your code, as it is now, through the run that a finding showed, and prints
every step. The token is on the finding's last line, and works on any machine.

It exits with 1 if the run still fails, and with 0 if it does not.`,
		Example: `  lockstep replay queues/lockfree:schedules:...
  lockstep replay --dir ~/coursework queues/lockfree:schedules:...`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var dir string
	var sandbox sandboxFlags
	addDirFlag(cmd, &dir)
	ed.addCourseFlag(cmd)
	sandbox.add(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usageError(cmd, errors.New("replay needs the token that a finding ends with"))
		}
		// A token that was wrapped in a message arrives in pieces.
		return ed.replay(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), dir, strings.Join(args, ""), sandbox)
	}
	return cmd
}

func (ed edition) replay(ctx context.Context, out, stderr io.Writer, dir, text string, sandbox sandboxFlags) error {
	token, err := job.ParseToken(text)
	if err != nil {
		return err
	}
	root, exercises, err := ed.selectExercises(dir, []string{token.Exercise})
	if err != nil {
		return err
	}
	result, err := grader.Replay(ctx, root, exercises[0], token, ed.confines(ctx, stderr, sandbox))
	if err != nil {
		return err
	}
	if err := render.Detect(out).Replay(out, result); err != nil {
		return err
	}
	return verdict([]report.Exercise{result}, true)
}

// replayCommand is what to type before a token, from the folder where check ran.
func (ed edition) replayCommand(dir string, sandbox bool) string {
	command := ed.program + " replay"
	if sandbox {
		command += " --sandbox"
	}
	if ed.course != nil && *ed.course != "" {
		command += " --course " + shellQuote(*ed.course)
	}
	if dir != "" {
		command += " --dir " + shellQuote(dir)
	}
	return command
}

var plainPath = regexp.MustCompile(`^[\pL\pN_./-]+$`)

func shellQuote(path string) string {
	switch {
	case plainPath.MatchString(path):
		return path
	case runtime.GOOS == "windows":
		return `"` + path + `"`
	default:
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
}
