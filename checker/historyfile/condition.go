package historyfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Condition is a rule that a transcript may meet, with the words for its judgements.
type Condition struct {
	Adjective string // such as "sequentially consistent"
	Proof     string // heads the Calls of a judgement that holds
	Culprit   string // heads the first of them in one that is violated
	// Judge gives a [*LineError] for a history that the condition is not defined for.
	Judge func(*Transcript) (Judgement, error)
}

var conditions = map[string]Condition{
	"linearizable": ordering("linearizable", (*Transcript).Linearizable),
	"atomic":       ordering("atomic", (*Transcript).Linearizable),
	"sequential":   ordering("sequentially consistent", (*Transcript).SequentiallyConsistent),
	"quiescent":    ordering("quiescently consistent", (*Transcript).QuiescentlyConsistent),
	"regular":      {"regular", "Each Read may return what it does", "This Read is wrong", (*Transcript).Regular},
	"safe":         {"safe", "Each Read may return what it does", "This Read is wrong", (*Transcript).Safe},
}

func ordering(adjective string, judge func(*Transcript) Judgement) Condition {
	return Condition{adjective, "A legal order", "This call cannot be placed", func(t *Transcript) (Judgement, error) { return judge(t), nil }}
}

// ConditionNames lists the names that [ConditionNamed] knows.
func ConditionNames() []string { return slices.Sorted(maps.Keys(conditions)) }

// ConditionNamed finds a condition by its name, in either case.
func ConditionNamed(name string) (Condition, error) {
	c, known := conditions[strings.ToLower(name)]
	if !known {
		return c, fmt.Errorf("unknown condition %q; use one of %s", name, strings.Join(ConditionNames(), ", "))
	}
	return c, nil
}
