package flat

import (
	"cmp"
	"fmt"
	"math"
	"math/rand"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/quick"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type id int

type entry struct {
	Name  string
	Small int8
	Tags  []id
}

type everything struct {
	Flag    bool
	Byte    uint8
	Short   int16
	Word    uint32
	Big     uint64
	Single  float32
	Double  float64
	Text    string
	Ints    []int
	Others  []int
	Nested  [][]int
	Array   [2]entry
	Entries map[string]entry
	Set     map[[2]int8]struct{}
}

type flattener[T any] struct{ Codec }

func compiled[T any](t *testing.T, compile func(reflect.Type) (Codec, error)) flattener[T] {
	t.Helper()
	codec, err := compile(reflect.TypeFor[T]())
	require.NoError(t, err)
	return flattener[T]{codec}
}

func (f flattener[T]) row(value T) []int { return f.Put(nil, unsafe.Pointer(&value)) }

func random[T any](r *rand.Rand) T {
	value, _ := quick.Value(reflect.TypeFor[T](), r)
	return value.Interface().(T)
}

func TestAValueComesBackFromItsRow(t *testing.T) {
	for name, compile := range map[string]func(reflect.Type) (Codec, error){"For": For, "Reusing": Reusing} {
		codec, r := compiled[everything](t, compile), rand.New(rand.NewSource(1))
		var got everything // still holds the value before
		for range 200 {
			want := random[everything](r)
			row := codec.row(want)
			require.Equal(t, []int{7}, codec.Get(append(row, 7), unsafe.Pointer(&got)), name)
			clear(row)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), name) // which prints nil and empty alike
		}
	}
}

func TestRowsAreEqualJustIfValuesAre(t *testing.T) {
	type value struct {
		first, second []int
		texts         []string
		table         map[int]string
	}
	codec, r := compiled[value](t, For), rand.New(rand.NewSource(2))
	text := func() string { return strings.Repeat("\x01", r.Intn(2)) }
	rows, values := map[string]string{}, map[string]string{}
	for range 5000 { // of so few kinds that most come up often, with their maps filled in any order
		v := value{slices.Repeat([]int{1}, r.Intn(3)), slices.Repeat([]int{1}, r.Intn(3)), nil, map[int]string{}}
		for range r.Intn(3) {
			v.texts = append(v.texts, text())
		}
		for _, key := range r.Perm(3)[:r.Intn(4)] {
			v.table[key] = text()
		}
		shown, row := fmt.Sprintf("%v %v %q %#v", v.first, v.second, v.texts, v.table), fmt.Sprint(codec.row(v))
		require.Equal(t, cmp.Or(rows[shown], row), row, shown)
		require.Equal(t, cmp.Or(values[row], shown), shown, row)
		rows[shown], values[row] = row, shown
	}
	assert.Equal(t, codec.row(value{}), codec.row(value{[]int{}, []int{}, []string{}, map[int]string{}}), "nil is empty")
}

func TestBothZerosAreOneValue(t *testing.T) {
	type floats struct {
		single float32
		double float64
	}
	codec, minus := compiled[floats](t, For), math.Copysign(0, -1)
	assert.Equal(t, codec.row(floats{}), codec.row(floats{float32(minus), minus}))
}

func TestCopiesShareNoMemory(t *testing.T) {
	type value struct {
		ints  []int
		table map[int][]int
	}
	codec := compiled[value](t, For)
	want := value{[]int{1}, map[int][]int{1: {2}}}
	var first, second value
	codec.Get(codec.row(want), unsafe.Pointer(&first))
	codec.Get(codec.row(value{[]int{8}, map[int][]int{1: {9}}}), unsafe.Pointer(&second))
	assert.Equal(t, want, first)
}

func TestATaggedFieldIsLeftAlone(t *testing.T) {
	type value struct {
		aside *int `flat:"-"`
		n     int
	}
	codec, got := compiled[value](t, For), value{aside: new(3)}
	codec.Get(codec.row(value{n: 5}), unsafe.Pointer(&got))
	assert.Equal(t, value{new(3), 5}, got)
}

func TestARefusalNamesTheField(t *testing.T) {
	type node struct{ Next *node }
	type list struct{ Head node }
	type tree struct{ Children []tree }
	type byKey struct{ Index map[*int]int }
	type byValue struct{ Cells map[int][]any }
	type stamped struct{ At time.Time }
	type hooks struct{ Each [2]func() }
	type piped struct{ Items chan int }
	for says, value := range map[string]any{
		"flat.list.Head.Next is a *flat.node":             list{},
		"flat.tree.Children holds values of its own type": tree{},
		"flat.byKey.Index is a *int":                      byKey{},
		"flat.byValue.Cells is a interface {}":            byValue{},
		"flat.stamped.At.loc is a *time.Location":         stamped{},
		"flat.hooks.Each is a func()":                     hooks{},
		"flat.piped.Items is a chan int":                  piped{},
	} {
		_, err := For(reflect.TypeOf(value))
		assert.ErrorContains(t, err, says)
	}
}
