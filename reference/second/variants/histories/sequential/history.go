// Package sequential pops nothing from a stack that holds an item.
package sequential

const history = "S = Stack\n" +
	"t1: S.push(42);\n" +
	"t1: S: ok;\n" +
	"t2: S.pop(); // too late to find it empty\n" +
	"t2: S: null;\n"

func New() string { return history }
