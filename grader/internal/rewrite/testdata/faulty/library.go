package faulty

import (
	"bufio"
	"bytes"
	"container/ring"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"io"
	"math/big"
	"strings"
	"sync"
)

// twice runs f on two threads, with nothing to order them.
func twice(f func()) { against(func(*node) { f() }, func(*node) { f() }) }

func (Cases) Buffer() {
	var b bytes.Buffer
	twice(func() { b.WriteByte(1) }) // want: race
}

func (Cases) EmbeddedBuilder() {
	log := &struct{ strings.Builder }{}
	against(func(*node) { log.WriteString("a") }, func(*node) { _ = log.Len() }) // want: race
}

func (Cases) DigitsChangeInPlace() {
	sum, one := big.NewInt(5), big.NewInt(1)
	sum.Add(sum, one)
	twice(func() { sum.Add(sum, one) }) // want: race
}

func (Cases) LibraryOperand() {
	x := big.NewInt(5)
	against(func(*node) { x.Neg(x) }, func(*node) { new(big.Int).Abs(x) }) // want: race
}

func (Cases) Printed() {
	var b bytes.Buffer
	twice(func() { fmt.Fprintf(&b, "%d", 1) }) // want: race
}

func (Cases) BehindAnInterface() {
	h := fnv.New64a()
	twice(func() { h.Write([]byte{1}) }) // want: race
}

func (Cases) BehindAnEncoder() {
	var b bytes.Buffer
	twice(func() { json.NewEncoder(&b).Encode(1) }) // want: race
}

func (Cases) LibraryMethodValue() {
	write := bufio.NewWriter(io.Discard).WriteString // want: race
	twice(func() { write("a") })
}

func (Cases) LibraryMethodExpression() {
	r := strings.NewReader("abc")
	twice(func() { (*strings.Reader).ReadByte(r) }) // want: race
}

func (Cases) Ring() {
	r := ring.New(1)
	twice(func() { r.Link(ring.New(1)) }) // want: race
}

func (Cases) DeferredPastTheUnlock() {
	var b bytes.Buffer
	var mu sync.Mutex
	twice(func() { mu.Lock(); defer b.WriteByte(1); mu.Unlock() }) // want: race
}

func (Cases) SignalThatWakesNobodyOrdersNothing() {
	c := sync.NewCond(new(sync.Mutex))
	against(func(n *node) { n.key = 1; c.Signal() }, func(n *node) { c.Signal(); _ = n.key }) // want: race
}
