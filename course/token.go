package course

import (
	"context"
	"fmt"
	"io"

	"lockstep/course/internal/gradebook"
	"lockstep/internal/tty"
)

// AddToken makes and prints a token for the dashboard.
func AddToken(ctx context.Context, stdout, stderr io.Writer, at Place, name string) error {
	c, err := at.openWithoutRoster(ctx, gradebook.Open)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	token, err := c.Book.AddToken(ctx, name)
	if err != nil {
		return err
	}
	fmt.Fprintf(stderr, "Give this token to %s, for the dashboard's login page. It cannot be shown again.\n", name)
	_, err = fmt.Fprintln(stdout, token)
	return err
}

// ListTokens shows who has a token.
func ListTokens(ctx context.Context, stdout io.Writer, at Place) error {
	c, err := at.openWithoutRoster(ctx, gradebook.OpenToRead)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	tokens, err := c.Book.Tokens(ctx)
	if err != nil {
		return err
	}
	table := tty.NewTable(stdout)
	if len(tokens) == 0 {
		table.Row("Nobody has a token; `lockstep token add NAME` makes one.")
	}
	for _, token := range tokens {
		table.Row(token.Name, "since "+c.Format(token.Created))
	}
	return table.Flush()
}

// RevokeToken ends the access of a member of staff.
func RevokeToken(ctx context.Context, stdout io.Writer, at Place, name string) error {
	c, err := at.openWithoutRoster(ctx, gradebook.Open)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if err := c.Book.RevokeToken(ctx, name); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Revoked the token of %s.\n", name)
	return nil
}
