package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newRosterCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "roster [FILE]",
		Short: "Show how a class list is read",
		Long: `Roster reads an export of Canvas, Moodle or GitHub Classroom, or any CSV or .xlsx with a header,
and prints its students. Without a file, it reads the course's own. Every row that it leaves out,
and every GitHub name that it cannot match, is listed on standard error.`,
		Example: `  lockstep roster
  lockstep roster participants.xlsx --json
  lockstep roster canvas.csv --github-names form.csv
  lockstep roster liste.csv --encoding windows-1254`,
	}
	var opts course.RosterOptions
	cmd.Flags().StringVar(&opts.Course, "course", ".", "without a file, read the roster of the course in `DIR`")
	cmd.Flags().StringVar(&opts.GitHubNames, "github-names", "", "add the GitHub names in `FILE`")
	cmd.Flags().StringVar(&opts.Encoding, "encoding", "", "read text in the code page `NAME`, such as windows-1252 (default: UTF-8, or as the course file says)")
	cmd.Flags().BoolVar(&opts.JSON, "json", false, "print JSON, with null for a column that the file lacks")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Roster(cmd.OutOrStdout(), cmd.ErrOrStderr(), args, opts)
	}
	return cmd
}
