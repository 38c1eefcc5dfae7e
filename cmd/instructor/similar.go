package instructor

import "github.com/spf13/cobra"

func newSimilarCommand() *cobra.Command {
	return &cobra.Command{Use: "similar [ASSIGNMENT...]", Hidden: true}
}
