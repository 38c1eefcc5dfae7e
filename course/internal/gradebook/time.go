package gradebook

import (
	"database/sql"
	"fmt"
	"time"
)

// Seconds is a time as a query's argument. The zero time is stored as 0.
func Seconds(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.Unix()
}

// Time scans what [Seconds] stored into t.
func Time(t *time.Time) sql.Scanner { return (*storedTime)(t) }

type storedTime time.Time

func (t *storedTime) Scan(value any) error {
	switch seconds, ok := value.(int64); {
	case !ok:
		return fmt.Errorf("%v is no time", value)
	case seconds == 0:
		*t = storedTime{}
	default:
		*t = storedTime(time.Unix(seconds, 0))
	}
	return nil
}
