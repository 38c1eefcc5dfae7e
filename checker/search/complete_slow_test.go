//go:build slow

package search_test

func init() { programs = 1_000 }
