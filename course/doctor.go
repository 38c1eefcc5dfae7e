package course

import (
	"cmp"
	"context"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader"
	"lockstep/internal/cli"
	"lockstep/internal/english"
)

// extendDoctor has doctor go on from the machine to the course, if there is one.
func extendDoctor(root *cobra.Command) {
	cmd, _, err := root.Find([]string{"doctor"})
	cobra.CheckErr(err)
	cmd.Long += `

In a course's folder it also reads the course and its gradebook. On GitHub it then checks the
credentials, their permissions, the organisation, and that students cannot read each other's
repositories. It changes nothing there, and exits with 1 if one of these fails.`
	var at place
	at.addFlags(cmd)
	machine := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		verdict, ctx := machine(cmd, args), cmd.Context()
		if _, absent := os.Stat(config.File); absent != nil && !cmd.Flags().Changed("course") || ctx.Err() != nil {
			return verdict
		}
		return cmp.Or(cli.Examine(ctx, cmd.OutOrStdout(), slices.Values(diagnoseCourse(ctx, cmd.ErrOrStderr(), at))), verdict)
	}
}

func diagnoseCourse(ctx context.Context, stderr io.Writer, at place) (found []grader.Diagnosis) {
	broken := func(subject string, err error) []grader.Diagnosis {
		return append(found, grader.Diagnosis{Subject: subject, Health: grader.Broken, Detail: err.Error()})
	}
	c, err := at.read()
	if err != nil {
		return broken("course", err)
	}
	found = append(found, grader.Diagnosis{
		Subject: "course", Health: grader.Sound, Detail: english.Count(len(c.Assignments), "assignment") + ", " + english.Count(len(c.Students), "student"),
	})
	if err := c.openBook(ctx, gradebook.OpenToRead); err != nil {
		return broken("gradebook", err)
	}
	defer c.Book.Close()
	if err := c.checkIDs(ctx); err != nil {
		return broken("gradebook", err)
	}
	if c.GitHub.Org == "" {
		return found
	}
	if err := c.connect(waitingOn(stderr)); err != nil {
		return broken("credentials", err)
	}
	return append(found, c.room().Diagnose(ctx)...)
}
