//go:build slow

package search_test

func init() { programs = 2_000 }
