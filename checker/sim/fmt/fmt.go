// Package fmt stands in for the functions of fmt that write to standard output. They print nothing.
package fmt

func Print(...any) (n int, err error)          { return 0, nil }
func Printf(string, ...any) (n int, err error) { return 0, nil }
func Println(...any) (n int, err error)        { return 0, nil }
