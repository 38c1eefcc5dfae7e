package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/console"
)

// CompleteExercises offers the assignments and exercises that are not on the line yet.
func CompleteExercises(ed console.Edition) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var offers []cobra.Completion
		offer := func(name, description string) {
			completion := cobra.CompletionWithDesc(name, description)
			if strings.HasPrefix(name, typed) && !slices.Contains(args, name) && !slices.Contains(offers, completion) {
				offers = append(offers, completion)
			}
		}
		for _, e := range ed.Known() {
			offer(e.Assignment(), "the whole assignment")
			offer(e.ID, e.Title)
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

// CompleteChecks completes the last name of a list with commas.
func CompleteChecks(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndex(typed, ",")+1]
	var offers []cobra.Completion
	for _, check := range grader.AllBut() {
		name := string(check)
		if strings.HasPrefix(before+name, typed) && !slices.Contains(strings.Split(before, ","), name) {
			offers = append(offers, before+name)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}
