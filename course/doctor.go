package course

import (
	"context"
	"io"
	"os"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader"
	"lockstep/grader/console"
	"lockstep/internal/english"
)

// Doctor examines a course. Unless its folder was named, it is no fault that there is none.
func Doctor(ctx context.Context, stdout, stderr io.Writer, at Place, named bool) error {
	if _, absent := os.Stat(config.File); absent != nil && !named {
		return nil
	}
	return console.Examine(ctx, stdout, slices.Values(diagnoseCourse(ctx, stderr, at)))
}

func diagnoseCourse(ctx context.Context, stderr io.Writer, at Place) (found []grader.Diagnosis) {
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
