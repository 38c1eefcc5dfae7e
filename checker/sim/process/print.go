package process

import (
	"fmt"
	"os"

	simfmt "lockstep/checker/sim/fmt"
)

// A test that puts a file of its own in os.Stdout wants to read what is printed.

var stdout = os.Stdout

func Print(a ...any) (n int, err error) {
	if os.Stdout != stdout {
		return fmt.Print(a...)
	}
	return simfmt.Print(a...)
}

func Printf(format string, a ...any) (n int, err error) {
	if os.Stdout != stdout {
		return fmt.Printf(format, a...)
	}
	return simfmt.Printf(format, a...)
}

func Println(a ...any) (n int, err error) {
	if os.Stdout != stdout {
		return fmt.Println(a...)
	}
	return simfmt.Println(a...)
}
