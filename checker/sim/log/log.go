// Package log stands in for the parts of log that print or end the process. They print only into a trace.
package log

import (
	"fmt"
	"io"
	"log"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

type settings = log.Logger

// Logger stands in for [log.Logger].
type Logger struct{ settings }

func New(out io.Writer, prefix string, flags int) *Logger {
	l := new(Logger)
	l.SetOutput(out)
	l.SetPrefix(prefix)
	l.SetFlags(flags)
	return l
}

func (l *Logger) Output(_ int, text string) error {
	l.Print(text)
	return nil
}

func (l *Logger) Print(v ...any) { sched.Print(func() string { return l.Prefix() + fmt.Sprint(v...) }) }

func (l *Logger) Printf(format string, v ...any) {
	sched.Print(func() string { return l.Prefix() + fmt.Sprintf(format, v...) })
}

func (l *Logger) Println(v ...any) {
	sched.Print(func() string { return l.Prefix() + fmt.Sprintln(v...) })
}

func (*Logger) Fatal(v ...any)                 { Fatal(v...) }
func (*Logger) Fatalf(format string, v ...any) { Fatalf(format, v...) }
func (*Logger) Fatalln(v ...any)               { Fatalln(v...) }

func (*Logger) Panic(v ...any)                 { Panic(v...) }
func (*Logger) Panicf(format string, v ...any) { Panicf(format, v...) }
func (*Logger) Panicln(v ...any)               { Panicln(v...) }

var standard = New(io.Discard, "", log.LstdFlags)

func Default() *Logger  { return standard }
func Writer() io.Writer { return io.Discard }

func Output(depth int, text string) error { return standard.Output(depth, text) }

func Print(v ...any)                 { standard.Print(v...) }
func Printf(format string, v ...any) { standard.Printf(format, v...) }
func Println(v ...any)               { standard.Println(v...) }

func Fatal(v ...any)                 { fatal(fmt.Sprint(v...)) }
func Fatalf(format string, v ...any) { fatal(fmt.Sprintf(format, v...)) }
func Fatalln(v ...any)               { fatal(fmt.Sprintln(v...)) }

func Panic(v ...any)                 { panic(fmt.Sprint(v...)) }
func Panicf(format string, v ...any) { panic(fmt.Sprintf(format, v...)) }
func Panicln(v ...any)               { panic(fmt.Sprintln(v...)) }

func fatal(message string) {
	sched.Fail(failure.Panic, "log.Fatal: "+strings.TrimSuffix(message, "\n"))
}
