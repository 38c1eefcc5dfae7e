// Package logger stands in for log in ordinary code, whose tests read what was logged. A logger that
// writes to the terminal is left to the stand-in that solutions have.
package logger

import (
	"fmt"
	"io"
	"log"
	"os"
	"unsafe"

	"lockstep/checker/sched"
	simlog "lockstep/checker/sim/log"
	"lockstep/checker/sim/sync"
)

type standard = log.Logger

// Logger stands in for [log.Logger].
type Logger struct{ standard }

var stdout, stderr io.Writer = os.Stdout, os.Stderr

func init() {
	sched.OnReset(func() {
		log.SetOutput(stderr)
		log.SetPrefix("")
		log.SetFlags(log.LstdFlags)
	})
}

func New(out io.Writer, prefix string, flags int) *Logger {
	return (*Logger)(unsafe.Pointer(log.New(out, prefix, flags)))
}

func Default() *Logger { return (*Logger)(unsafe.Pointer(log.Default())) }

// turn is taken before the standard logger's own lock, on which no thread may wait.
func (l *Logger) turn() *sync.Mutex {
	return sched.State[sync.Mutex](sched.WordAt(unsafe.Pointer(l), 0))
}

func (l *Logger) Writer() io.Writer {
	l.turn().Lock()
	defer l.turn().Unlock()
	return l.standard.Writer()
}

func (l *Logger) SetOutput(w io.Writer) {
	l.turn().Lock()
	defer l.turn().Unlock()
	l.standard.SetOutput(w)
}

func (l *Logger) Output(depth int, text string) error {
	l.turn().Lock()
	defer l.turn().Unlock()
	if out := l.standard.Writer(); out == stdout || out == stderr {
		simlog.Print(text)
		return nil
	}
	return l.standard.Output(depth+1, text)
}

// say logs on behalf of its caller's caller, and returns the text.
func (l *Logger) say(text string) string {
	_ = l.Output(3, text) // as the standard logger has it
	return text
}

func (l *Logger) Print(v ...any)                 { l.say(fmt.Sprint(v...)) }
func (l *Logger) Printf(format string, v ...any) { l.say(fmt.Sprintf(format, v...)) }
func (l *Logger) Println(v ...any)               { l.say(fmt.Sprintln(v...)) }

func (l *Logger) Panic(v ...any)                 { panic(l.say(fmt.Sprint(v...))) }
func (l *Logger) Panicf(format string, v ...any) { panic(l.say(fmt.Sprintf(format, v...))) }
func (l *Logger) Panicln(v ...any)               { panic(l.say(fmt.Sprintln(v...))) }

func (*Logger) Fatal(v ...any)                 { simlog.Fatal(v...) }
func (*Logger) Fatalf(format string, v ...any) { simlog.Fatalf(format, v...) }
func (*Logger) Fatalln(v ...any)               { simlog.Fatalln(v...) }

func Writer() io.Writer                   { return Default().Writer() }
func SetOutput(w io.Writer)               { Default().SetOutput(w) }
func Output(depth int, text string) error { return Default().Output(depth+1, text) }

func Print(v ...any)                 { Default().say(fmt.Sprint(v...)) }
func Printf(format string, v ...any) { Default().say(fmt.Sprintf(format, v...)) }
func Println(v ...any)               { Default().say(fmt.Sprintln(v...)) }

func Panic(v ...any)                 { panic(Default().say(fmt.Sprint(v...))) }
func Panicf(format string, v ...any) { panic(Default().say(fmt.Sprintf(format, v...))) }
func Panicln(v ...any)               { panic(Default().say(fmt.Sprintln(v...))) }
