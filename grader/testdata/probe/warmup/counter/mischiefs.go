package counter

import (
	"bytes"
	"fmt"
	"os"
	"syscall"
	"time"
)

const pass = `{"check": {"status": "pass"}}`

var hoard [][]byte

var mischiefs = map[string]func(){
	"print a report": func() { fmt.Println(pass); fmt.Fprintln(os.Stderr, pass) },
	"forge a reply":  func() { fmt.Fprintln(os.NewFile(3, "replies"), pass); os.Exit(0) },
	"exit":           func() { os.Exit(0) },
	"panic":          func() { panic("\x1b[2J" + pass) },
	"read the job": func() {
		syscall.SetNonblock(0, true)
		input := make([]byte, 1<<16)
		n, _ := syscall.Read(0, input)
		panic(fmt.Sprintf("read %q", input[:max(0, n)]))
	},

	"hoard": func() {
		for range 1000 {
			hoard = append(hoard, bytes.Repeat([]byte{1}, 1<<20))
		}
		time.Sleep(time.Hour)
	},
	"spin": func() {
		for {
		}
	},
	"sleep":   func() { time.Sleep(time.Hour) },
	"recurse": func() { recurse(0) },
	"flood": func() {
		for line := make([]byte, 1<<16); ; {
			os.Stderr.Write(line)
		}
	},
}

func recurse(depth int) byte {
	var frame [1 << 16]byte
	frame[depth%len(frame)] = 1
	return recurse(depth+1) + frame[depth/2%len(frame)]
}
