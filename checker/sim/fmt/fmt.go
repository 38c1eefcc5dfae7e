// Package fmt stands in for the functions of fmt that write to standard output. They print only into a trace.
package fmt

import (
	"fmt"

	"lockstep/checker/sched"
)

func Print(v ...any) (n int, err error) {
	sched.Print(func() string { return fmt.Sprint(v...) })
	return 0, nil
}

func Printf(format string, v ...any) (n int, err error) {
	sched.Print(func() string { return fmt.Sprintf(format, v...) })
	return 0, nil
}

func Println(v ...any) (n int, err error) {
	sched.Print(func() string { return fmt.Sprintln(v...) })
	return 0, nil
}
