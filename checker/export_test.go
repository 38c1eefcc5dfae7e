package checker

// ProveAlone is the part of [Schedules] that makes proofs.
func ProveAlone(target *Target, o Options) (Result, error) {
	e := explorer{judge: newJudge(target)}
	defer e.runner.Close()
	newProver(&e, target.Generate, o).finishWithPairs()
	return e.result()
}
