// These tests pass alone.
package together

import "testing"

var shared int

func TestAside(t *testing.T) { t.Parallel() }

func TestOne(t *testing.T) {
	t.Parallel()
	shared++
}

func TestOther(t *testing.T) {
	t.Parallel()
	shared++
}
