package instructor

import (
	"errors"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newMarkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mark STUDENT ASSIGNMENT ITEM SCORE",
		Short: "Give a mark by hand, or many from a spreadsheet",
		Long: `Mark gives a mark for one of an assignment's manual items, which the course file lists. It takes
the place of an earlier mark, and keeps its comment unless you give another. With --deduct and no
score, the score is what the deductions leave. A team has one mark.

For a class, write a sheet with --sheet, fill it in, and read it with --from. That records all of its
rows or none. A blank cell changes nothing, and neither does one that is older than the gradebook's
mark. A sheet of your own needs a column "student", and one named after each item.

Students see marks and comments in export --format feedback, and on GitHub after release.`,
		Example: `  lockstep mark ada mutex proof 4 --comment "The second case is only sketched."
  lockstep mark ada mutex proof --deduct starvation
  lockstep mark mutex --sheet marks.xlsx
  lockstep mark --from marks.xlsx`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var one course.MarkOptions
	var many course.MarkSheetOptions
	var comment string
	flags := cmd.Flags()
	addPlaceFlags(cmd, &one.Place)
	addByFlag(cmd, &one.By)
	flags.StringVar(&comment, "comment", "", "say `TEXT` to the student")
	flags.StringArrayVar(&one.Deductions, "deduct", nil, "apply the usual deduction whose reason has these `WORDS`; may be repeated")
	flags.BoolVar(&one.Clear, "clear", false, "withdraw the mark")
	flags.StringVar(&many.File, "sheet", "", "write a sheet to fill in to `FILE`, as .xlsx or CSV")
	flags.StringVar(&many.File, "from", "", "read marks from `FILE`, as .xlsx or CSV")
	flags.StringVar(&many.Encoding, "encoding", "", "that file is in the code page `NAME` (default: as the course file says, or UTF-8)")
	flags.BoolVar(&many.Overwrite, "overwrite", false, "let that file replace marks that are newer than it")
	for _, single := range []string{"comment", "deduct", "clear"} {
		cmd.MarkFlagsMutuallyExclusive("sheet", "from", single)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		many.Place, many.By = one.Place, one.By
		switch {
		case flags.Changed("from"):
			return course.ReadMarkSheet(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), args, many)
		case many.Overwrite || many.Encoding != "":
			return errors.New("--overwrite and --encoding go with --from")
		case flags.Changed("sheet"):
			return course.WriteMarkSheet(cmd.Context(), cmd.OutOrStdout(), args, many)
		case len(args) < 3 || len(args) > 4:
			return errors.New("give a student, an assignment, an item and a score, with quotes around any that has a space; or --sheet or --from")
		case len(args) == 4:
			one.Score = &args[3]
		}
		if flags.Changed("comment") {
			one.Comment = &comment
		}
		return course.Mark(cmd.Context(), cmd.OutOrStdout(), args[0], args[1], args[2], one)
	}
	return cmd
}
