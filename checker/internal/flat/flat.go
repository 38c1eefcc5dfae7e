// Package flat turns plain Go values into rows of ints, and back. Equal values give equal rows, so a
// row serves both as a copy of a value and as its key.
package flat

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"
)

// Codec flattens the values of one type. It sees unexported fields too, but none tagged `flat:"-"`.
// A nil slice or map is the same as an empty one.
type Codec struct {
	// Put appends the value at p.
	Put func(row []int, p unsafe.Pointer) []int
	// Get sets the value at p from the start of a row, and returns the rest.
	Get func(row []int, p unsafe.Pointer) []int
}

// For makes a codec, unless t holds something that cannot be copied, such as a pointer.
func For(t reflect.Type) (Codec, error) { return compiler{path: t.String()}.compile(t) }

// Reusing is like [For], but each Get may overwrite the slices that the one before it made.
func Reusing(t reflect.Type) (Codec, error) {
	return compiler{path: t.String(), reuse: true}.compile(t)
}

type compiler struct {
	path   string
	reuse  bool
	within []reflect.Type
}

func (c compiler) compile(t reflect.Type) (Codec, error) {
	kind := t.Kind()
	if slices.Contains(c.within, t) {
		return Codec{}, fmt.Errorf("%s holds values of its own type", c.path)
	}
	switch c.within = append(c.within, t); {
	case kind == reflect.Float32:
		return float[float32](number[int32]()), nil
	case kind == reflect.Float64:
		return float[float64](number[int64]()), nil
	case kind <= reflect.Uintptr:
		return map[uintptr]Codec{1: number[int8](), 2: number[int16](), 4: number[int32](), 8: number[int64]()}[t.Size()], nil
	case kind == reflect.String:
		return text, nil
	case kind == reflect.Struct:
		return c.structure(t)
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Int:
		return ints(c.reuse), nil
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map:
		c.reuse = false // one codec serves all the elements
		return c.collection(t)
	default:
		return Codec{}, fmt.Errorf("%s is a %s; use only numbers, strings, slices, arrays, maps and structs", c.path, t)
	}
}

func number[N int8 | int16 | int32 | int64]() Codec {
	return Codec{
		Put: func(row []int, p unsafe.Pointer) []int { return append(row, int(*(*N)(p))) },
		Get: func(row []int, p unsafe.Pointer) []int { *(*N)(p) = N(row[0]); return row[1:] },
	}
}

// float goes by the bits, but for -0, which equals 0.
func float[F float32 | float64](bits Codec) Codec {
	return Codec{Get: bits.Get, Put: func(row []int, p unsafe.Pointer) []int {
		if *(*F)(p) == 0 {
			return append(row, 0)
		}
		return bits.Put(row, p)
	}}
}

var text = Codec{
	Put: func(row []int, p unsafe.Pointer) []int {
		row = append(row, len(*(*string)(p)))
		for _, b := range []byte(*(*string)(p)) {
			row = append(row, int(b))
		}
		return row
	},
	Get: func(row []int, p unsafe.Pointer) []int {
		bytes := make([]byte, row[0])
		for i := range bytes {
			bytes[i] = byte(row[1+i])
		}
		*(*string)(p) = string(bytes)
		return row[1+len(bytes):]
	},
}

// ints is the codec that most states need, so it does without reflection.
func ints(reuse bool) Codec {
	const spare = 32 // so that a few appends allocate nothing
	var buffer []int
	return Codec{
		Put: func(row []int, p unsafe.Pointer) []int {
			return append(append(row, len(*(*[]int)(p))), *(*[]int)(p)...)
		},
		Get: func(row []int, p unsafe.Pointer) []int {
			items, rest := row[1:1+row[0]], row[1+row[0]:]
			if reuse {
				buffer = append(slices.Grow(buffer[:0], len(items)+spare), items...)
				*(*[]int)(p) = buffer
			} else {
				*(*[]int)(p) = append([]int(nil), items...)
			}
			return rest
		},
	}
}

func (c compiler) structure(t reflect.Type) (Codec, error) {
	var fields []Codec
	var offsets []uintptr
	for field := range t.Fields() {
		if field.Tag.Get("flat") == "-" || field.Type.Size() == 0 {
			continue
		}
		codec, err := compiler{c.path + "." + field.Name, c.reuse, c.within}.compile(field.Type)
		if err != nil {
			return Codec{}, err
		}
		fields, offsets = append(fields, codec), append(offsets, field.Offset)
	}
	if len(fields) == 1 && offsets[0] == 0 {
		return fields[0], nil
	}
	return Codec{
		Put: func(row []int, p unsafe.Pointer) []int {
			for i, field := range fields {
				row = field.Put(row, unsafe.Add(p, offsets[i]))
			}
			return row
		},
		Get: func(row []int, p unsafe.Pointer) []int {
			for i, field := range fields {
				row = field.Get(row, unsafe.Add(p, offsets[i]))
			}
			return row
		},
	}, nil
}

func (c compiler) collection(t reflect.Type) (Codec, error) {
	elem, err := c.compile(t.Elem())
	if err != nil || t.Kind() != reflect.Map {
		return sequence(t, elem), err
	}
	key, err := c.compile(t.Key())
	return table(t, key, elem), err
}

func sequence(t reflect.Type, elem Codec) Codec {
	return Codec{
		Put: func(row []int, p unsafe.Pointer) []int {
			v := reflect.NewAt(t, p).Elem()
			row = append(row, v.Len())
			for i := range v.Len() {
				row = elem.Put(row, v.Index(i).Addr().UnsafePointer())
			}
			return row
		},
		Get: func(row []int, p unsafe.Pointer) []int {
			v, length, row := reflect.NewAt(t, p).Elem(), row[0], row[1:]
			if v.SetZero(); t.Kind() == reflect.Slice {
				v.Grow(length)
				v.SetLen(length)
			}
			for i := range length {
				row = elem.Get(row, v.Index(i).Addr().UnsafePointer())
			}
			return row
		},
	}
}

// table sorts a map's entries, so that their order does not show.
func table(t reflect.Type, key, elem Codec) Codec {
	return Codec{
		Put: func(row []int, p unsafe.Pointer) []int {
			var entries [][]int
			k, v := reflect.New(t.Key()), reflect.New(t.Elem())
			for entry := reflect.NewAt(t, p).Elem().MapRange(); entry.Next(); {
				k.Elem().SetIterKey(entry)
				v.Elem().SetIterValue(entry)
				entries = append(entries, elem.Put(key.Put(nil, k.UnsafePointer()), v.UnsafePointer()))
			}
			slices.SortFunc(entries, slices.Compare)
			return append(append(row, len(entries)), slices.Concat(entries...)...)
		},
		Get: func(row []int, p unsafe.Pointer) []int {
			m, length, row := reflect.MakeMap(t), row[0], row[1:]
			for range length {
				k, v := reflect.New(t.Key()), reflect.New(t.Elem())
				row = elem.Get(key.Get(row, k.UnsafePointer()), v.UnsafePointer())
				m.SetMapIndex(k.Elem(), v.Elem())
			}
			reflect.NewAt(t, p).Elem().Set(m)
			return row
		},
	}
}
