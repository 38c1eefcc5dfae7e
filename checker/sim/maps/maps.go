// Package maps stands in for the standard maps. It reports its accesses, and goes through a map in
// the scheduler's order.
package maps

import (
	"iter"
	"maps"

	"lockstep/checker/sim"
)

func All[M ~map[K]V, K comparable, V any](m M) iter.Seq2[K, V] { return sim.MapOf(m, "").All }

func Keys[M ~map[K]V, K comparable, V any](m M) iter.Seq[K] {
	return func(yield func(K) bool) { All(m)(func(key K, _ V) bool { return yield(key) }) }
}

func Values[M ~map[K]V, K comparable, V any](m M) iter.Seq[V] {
	return func(yield func(V) bool) { All(m)(func(_ K, value V) bool { return yield(value) }) }
}

func Insert[M ~map[K]V, K comparable, V any](m M, entries iter.Seq2[K, V]) {
	for key, value := range entries {
		m[sim.Key(key)] = value
		sim.MapOf(m, "").Write()
	}
}

func Collect[K comparable, V any](entries iter.Seq2[K, V]) map[K]V {
	m := sim.MadeOpaque(map[K]V{}, "")
	Insert(m, entries)
	return m
}

func Clone[M ~map[K]V, K comparable, V any](m M) M {
	return sim.MadeOpaque(M(maps.Clone(sim.MapOf(m, "").ReadAll())), "")
}

func Copy[M1 ~map[K]V, M2 ~map[K]V, K comparable, V any](to M1, from M2) {
	maps.Copy(to, sim.MapOf(from, "").ReadAll())
	if len(from) > 0 {
		sim.MapOf(to, "").Write()
	}
}

func DeleteFunc[M ~map[K]V, K comparable, V any](m M, unwanted func(K, V) bool) {
	for key, value := range All(m) {
		if unwanted(key, value) {
			sim.MapOf(m, "").Delete(key)
		}
	}
}

func Equal[M1, M2 ~map[K]V, K, V comparable](a M1, b M2) bool {
	return maps.Equal(sim.MapOf(a, "").ReadAll(), sim.MapOf(b, "").Read())
}

func EqualFunc[M1 ~map[K]V1, M2 ~map[K]V2, K comparable, V1, V2 any](a M1, b M2, equal func(V1, V2) bool) bool {
	if len(sim.MapOf(a, "").Read()) != len(sim.MapOf(b, "").Read()) {
		return false
	}
	for key, value := range All(a) {
		if other, ok := sim.MapOf(b, "").Read()[key]; !ok || !equal(value, other) {
			return false
		}
	}
	return true
}
