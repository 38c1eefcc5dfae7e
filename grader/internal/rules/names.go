package rules

import (
	"go/types"
	"slices"
	"strings"

	"lockstep/grader/internal/rewrite"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

const keepPointers = "Keep pointers as pointers; where an exercise allows them, kit.Marked and kit.Stamped pair one with a mark or a number."

// needs lists the names that take a primitive, except those of sync/atomic and the kit's base objects.
var needs = map[exercise.Primitive]string{
	exercise.Pool:       "sync.Pool",
	exercise.References: "kit.Marked kit.Stamped",
	exercise.Cell:       "kit.Cell",
	exercise.LLSC:       "kit.LLSC kit.Link",
	exercise.Mutex:      "sync.Mutex sync.Cond sync.NewCond sync.Once sync.OnceFunc sync.OnceValue sync.OnceValues",
	exercise.RWMutex:    "sync.RWMutex",
	exercise.Goroutines: "sync.WaitGroup time.After time.AfterFunc time.NewTicker time.NewTimer time.Tick time.Ticker time.Timer " +
		"iter.Pull iter.Pull2 context.WithDeadline context.WithDeadlineCause context.WithTimeout context.WithTimeoutCause",
	exercise.Maps:   "maps.Collect",
	exercise.Orders: "kit.Word kit.Fence kit.Order kit.Relaxed kit.Acquire kit.Release kit.AcqRel kit.SeqCst",
	exercise.Heap:   "kit.Alloc kit.Free",
}

// synchronisesNothing lists the names of the kit's that every exercise allows.
var synchronisesNothing = []string{"kit.CacheLine", "kit.Pad", "kit.Sequential"}

// never lists the names that no exercise allows, by the reason.
var never = map[string]string{
	"It is a ready-made concurrent object; build yours from the exercise's primitives.": "sync.Map io.Pipe io.PipeReader io.PipeWriter",
	"It makes a pointer from an integer. Use slices and unsafe.Pointer casts.":          "unsafe.Add unsafe.Slice unsafe.String",
	"A solution gets its input as arguments, and reads nothing else.":                   "fmt.Scan fmt.Scanf fmt.Scanln time.LoadLocation",
}

// useOf says what it takes to use an object, if it takes anything.
func useOf(object types.Object) (use, bool) {
	if object == nil || object.Pkg() == nil {
		return use{}, false
	}
	path := object.Pkg().Path()
	if path != source.KitPath && !source.Importable(path) {
		return use{}, false // the student's own, whatever its package is called
	}
	if f, ok := object.(*types.Func); ok && path == "sync/atomic" {
		return use{what: atomicName(f), needs: atomicPrimitive(f.Name())}, true
	}
	// The methods and fields of other types can be had only by naming the type or its constructor.
	if object.Parent() != object.Pkg().Scope() {
		return use{}, false
	}
	u := use{what: object.Pkg().Name() + "." + object.Name()}
	u.needs, u.why = keyOf(needs, u.what), keyOf(never, u.what)
	switch {
	case u.why != "":
	case !rewrite.Supported(path, object.Name()):
		u.needs, u.why = "", "The checker could not repeat a run that uses it. To wait, use runtime.Gosched or time.Sleep; to debug, fmt.Println."
	case path == "sync/atomic":
		u.needs = exercise.LoadStore
	case path == "context" && u.needs == "":
		u.needs = exercise.Contexts
	case path == source.KitPath && u.needs == "" && !slices.Contains(synchronisesNothing, u.what):
		u.needs = exercise.Primitive(u.what) // each base object is a primitive of its own
	}
	return u, u.needs != "" || u.why != ""
}

func keyOf[K ~string](table map[K]string, name string) K {
	for key, names := range table {
		if slices.Contains(strings.Fields(names), name) {
			return key
		}
	}
	return ""
}

func atomicPrimitive(function string) exercise.Primitive {
	switch {
	case strings.HasPrefix(function, "Load"), strings.HasPrefix(function, "Store"):
		return exercise.LoadStore
	case strings.HasPrefix(function, "CompareAndSwap"):
		return exercise.CompareAndSwap
	}
	return exercise.SwapAdd
}

// atomicName gives "atomic.AddInt64" or "atomic.Int64.Add".
func atomicName(f *types.Func) string {
	if receiver := f.Signature().Recv(); receiver != nil {
		if named, ok := pointee(receiver.Type()).(*types.Named); ok {
			return "atomic." + named.Obj().Name() + "." + f.Name()
		}
	}
	return "atomic." + f.Name()
}

// pointee is what t points at, or nil.
func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return types.Unalias(pointer.Elem())
	}
	return nil
}
