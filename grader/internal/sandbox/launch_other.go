//go:build !linux

package sandbox

import (
	"fmt"
	"runtime"
)

func launch([]string) error {
	return fmt.Errorf("it needs Linux, and this is %s; grade other people's code on a Linux machine or virtual machine", runtime.GOOS)
}
