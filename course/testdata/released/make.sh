#!/usr/bin/env bash
# How this course was made: make.sh BINARY CHECKOUT, both of release 7a6864c, in an empty folder.
# Its files stand for what users have stored, so they are never made again.
set -eu
lockstep=$1 repo=$2 demo=$2/internal/cli/demo
grade() { "$lockstep" grade --no-sandbox --workers 1 --by Staff "$@"; }
put() { mkdir -p "$1" && cp "$2"/*.go "$1"; }
course() { # the warm-up's threshold, and lab1's points
	cat >course.toml <<-EOF
	name = "A released course"
	timezone = "Europe/Berlin"
	slip_days = 1
	effort = 0.05
	skip = ["stress"]
	late = { percent_per_day = 10, max_days = 3 }

	[[assignment]]
	id = "warmup"
	due = "2026-03-01 23:59"
	exercise."warmup/counter".promise.lock-free.threshold = $1

	[[assignment]]
	id = "lab1"
	exercises = ["mutex/peterson", "queues/lockfree"]
	due = "2026-03-15 20:00"
	grace_minutes = 15
	points = $2
	exercise."mutex/peterson".safety = 9
	EOF
}

"$lockstep" init .
printf '%s\n' id,name,email 0001,Early\ Bird,early@example.edu 0002,Second\ Try,second@example.edu \
	0003,Spin\ Lock,spin@example.edu 0004,No\ Show,none@example.edu 0005,Same\ Source,same@example.edu >enrolled.csv
{ cat enrolled.csv; echo 0006,Drop\ Out,drop@example.edu; } >roster.csv
course 500 20

put a/0001/warmup/counter "$demo/retry"
put a/0002/warmup/counter "$demo/lostupdate"
put a/0003/warmup/counter "$demo/spinlock"
put a/0006/warmup/counter "$demo/lostupdate"
grade warmup --from a --at "2026-03-01 18:00"
put b/0002/warmup/counter "$demo/retry"
grade warmup --from b --at "2026-03-03 09:00"

# A regrade keeps the old reports. The same source then scores less for one who hands it in later.
course 1 20
grade warmup --regrade
put c/0005/warmup/counter "$demo/retry"
grade warmup --from c --at "2026-03-02 09:00"

put d/0001/mutex/peterson "$repo/reference/mutex/peterson"
put d/0001/queues/lockfree "$repo/reference/queues/lockfree"
put d/0005/mutex/peterson "$repo/assignments/mutex/peterson"
echo 'not Go' >>d/0005/mutex/peterson/peterson.go
grade lab1 --from d --at "2026-03-15 20:10"
put e/0003/mutex/peterson "$repo/reference/mutex/peterson"
put e/0002/mutex/peterson "$repo/reference/mutex/peterson"
grade lab1 --from e --at "2026-03-18 12:00"
put f/0004/mutex/peterson "$repo/reference/mutex/peterson"
grade lab1 --from f --at "2026-03-25 12:00"

"$lockstep" extend 0003 lab1 --days 1 --by Staff --reason "ill"
"$lockstep" extend 0005 lab1 --until "2026-03-20 12:00" --by Staff --reason "joined late"
"$lockstep" extend 0004 lab1 --days 14 --by Staff --reason "meant for another"
"$lockstep" extend 0004 lab1 --clear --by Staff --reason "a mistake"
"$lockstep" override 0004 warmup 8 --by Staff --reason "examined orally"
"$lockstep" override 0005 mutex/peterson 4.5 --by Staff --reason "a stray line"
"$lockstep" override 0003 warmup/counter 9 --by Staff --reason "on appeal"
"$lockstep" override 0003 warmup/counter --clear --by Staff --reason "appeal withdrawn"
"$lockstep" token add staff >/dev/null
course 1 30
mv enrolled.csv roster.csv

mkdir want
"$lockstep" export --format json >want/export.json
for student in 0001 0002 0003 0004 0005 0006; do
	"$lockstep" show $student --json >want/$student.json
done
rm -r a b c d e f .gitignore gradebook.db-*
