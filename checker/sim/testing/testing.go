// Package testing stands in for the standard testing, and is the main function of a program of
// rewritten tests. Each test and subtest is a thread of its own. The first failure ends a run.
package testing

import (
	"context"
	"io"
	"testing"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// InternalTest is a top-level test.
type InternalTest struct {
	Name string
	F    func(*T)
}

// TB stands in for [testing.TB].
type TB interface {
	ArtifactDir() string
	Attr(key, value string)
	Chdir(dir string)
	Cleanup(func())
	Context() context.Context
	Error(args ...any)
	Errorf(format string, args ...any)
	Fail()
	FailNow()
	Failed() bool
	Fatal(args ...any)
	Fatalf(format string, args ...any)
	Helper()
	Log(args ...any)
	Logf(format string, args ...any)
	Name() string
	Output() io.Writer
	Setenv(key, value string)
	Skip(args ...any)
	SkipNow()
	Skipf(format string, args ...any)
	Skipped() bool
	TempDir() string
}

func Init()             {}
func Short() bool       { return false }
func Verbose() bool     { return false }
func Testing() bool     { return true }
func CoverMode() string { return "" }
func Coverage() float64 { return 0 }

func AllocsPerRun(int, func()) float64 {
	sched.Fail(failure.Limit, "It counts allocations, which are not the same under the scheduler.")
	return 0
}

// BenchmarkResult is the standard type.
type BenchmarkResult = testing.BenchmarkResult

func Benchmark(func(*B)) BenchmarkResult {
	sched.Fail(failure.Limit, "It runs a benchmark, and time is not real under the scheduler.")
	return BenchmarkResult{}
}

// B lets benchmarks compile. None is run.
type B struct {
	common
	N int
}

func (*B) Elapsed() time.Duration       { return 0 }
func (*B) Loop() bool                   { return false }
func (*B) ReportAllocs()                {}
func (*B) ReportMetric(float64, string) {}
func (*B) ResetTimer()                  {}
func (*B) Run(string, func(*B)) bool    { return true }
func (*B) RunParallel(func(*PB))        {}
func (*B) SetBytes(int64)               {}
func (*B) SetParallelism(int)           {}
func (*B) StartTimer()                  {}
func (*B) StopTimer()                   {}

// PB stands in for [testing.PB].
type PB struct{}

func (*PB) Next() bool { return false }

// F lets fuzz targets compile. None is run.
type F struct{ common }

func (*F) Add(...any) {}
func (*F) Fuzz(any)   {}
