package checker

// Prove is the complete search alone.
func Prove(target *Target, o Options) (Result, error) {
	e := explorer{judge: newJudge(target)}
	defer e.runner.Close()
	newProver(&e, target.Generate, o).finish()
	return e.result()
}
