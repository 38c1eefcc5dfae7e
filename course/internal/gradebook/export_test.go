package gradebook

import "context"

// Migrations and OpenWith let tests play other releases.
var Migrations = migrations

func OpenWith(ctx context.Context, address string, steps []string) (*Book, error) {
	return open(ctx, address, steps, true)
}
