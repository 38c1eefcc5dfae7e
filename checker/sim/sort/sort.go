// Package sort stands in for the functions of sort that touch a slice themselves, rather than
// through methods of the solution's.
package sort

import (
	"reflect"
	"sort"

	"lockstep/checker/sched"
	"lockstep/checker/sim/slices"
)

func Ints(s []int)         { slices.Sort(s) }
func Float64s(s []float64) { slices.Sort(s) }
func Strings(s []string)   { slices.Sort(s) }

func IntsAreSorted(s []int) bool         { return slices.IsSorted(s) }
func Float64sAreSorted(s []float64) bool { return slices.IsSorted(s) }
func StringsAreSorted(s []string) bool   { return slices.IsSorted(s) }

func SearchInts(s []int, x int) int             { return search(s, x) }
func SearchFloat64s(s []float64, x float64) int { return search(s, x) }
func SearchStrings(s []string, x string) int    { return search(s, x) }

func search[E int | float64 | string](s []E, x E) int {
	return sort.Search(len(s), func(i int) bool { return *sched.Read(&s[i]) >= x })
}

func Slice(s any, less func(i, j int) bool)       { sort.Slice(sorting(s), less) }
func SliceStable(s any, less func(i, j int) bool) { sort.SliceStable(sorting(s), less) }

// sorting reports a write of all elements, unless there is only one.
func sorting(s any) any {
	if v := reflect.ValueOf(s); v.Kind() == reflect.Slice && v.Len() > 1 {
		sched.Access(v.UnsafePointer(), uintptr(v.Len())*v.Type().Elem().Size(), true)
	}
	return s
}
