// Package regular has two readers disagree on a write that never returns.
package regular

func New() string {
	return `reg = register

W  reg.Write(old)
W  reg:void
W  reg.Write(new)

R1 reg.Read()
R1 reg:new
R2 reg.Read()
R2 reg:old`
}
