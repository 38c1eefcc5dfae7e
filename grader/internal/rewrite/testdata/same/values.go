package same

import (
	"bufio"
	"bytes"
	"container/ring"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math/big"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"time"
)

// atOnce runs each function on two threads, with nothing to order them.
func atOnce(fs ...func()) {
	var group sync.WaitGroup
	for _, f := range fs {
		group.Go(f)
		group.Go(f)
	}
	group.Wait()
}

type formatted struct{}

func (formatted) Format(s fmt.State, _ rune) { s.Write([]byte("f")) }

func (Cases) LibraryValuesThatMayBeShared() string {
	word, swap := regexp.MustCompile(`\w+`), strings.NewReplacer("a", "b", "cc", "d")
	b, x, text := bytes.NewBufferString("abc"), big.NewInt(7), strings.NewReader("abc")
	table, third := crc32.MakeTable(crc32.Castagnoli), big.NewRat(1, 3)
	atOnce(func() {
		word.FindString("a b")
		swap.Replace("acc")
		_, _ = b.Len(), b.String()
		new(big.Int).Mul(x, x).Cmp(x)
		_, _ = third.Denom(), third.String()
		text.ReadAt(make([]byte, 1), 1)
		base64.StdEncoding.EncodeToString(b.Bytes())
		crc32.Checksum(b.Bytes(), table)
		fmt.Fprint(io.Discard, formatted{}, time.Local.String())
		sha256.New().Write(b.Bytes())
	})
	return b.String()
}

func (Cases) ARingsValueIsItsOwn() string {
	r := ring.New(1)
	var group sync.WaitGroup
	group.Go(func() { r.Do(func(any) { r.Value = 1 }) })
	group.Go(func() { r.Next() })
	group.Wait()
	return fmt.Sprint(r.Value)
}

type guardedWriter struct {
	sync.Mutex
	bytes.Buffer
}

func (w *guardedWriter) Write(p []byte) (int, error) {
	w.Lock()
	defer w.Unlock()
	return w.Buffer.Write(p)
}

func (Cases) LibraryValuesUnderALock() string {
	var w guardedWriter
	atOnce(func() { fmt.Fprint(&w, "a") }, func() {
		buffered := bufio.NewWriter(&w)
		buffered.WriteString("a")
		buffered.Flush()
	}, func() {
		write, locked := w.WriteString, func() string { w.Lock(); return "a" }
		write(locked())
		defer w.Unlock()
		defer w.WriteByte('a')
	}, func() {
		w.WriteString(func() string { w.Lock(); return "a" }())
		w.Unlock()
	})
	return w.String()
}

func writeTo[W io.Writer](w W) { w.Write([]byte("g")) }

func (Cases) LibraryCallsOfEveryForm() string {
	var b bytes.Buffer
	pair := func() (io.Writer, string) { return &b, "p" }
	io.WriteString(pair())
	(fmt.Fprint)(&b, []any{1, 2}...)
	io.Writer.Write(&b, []byte("e"))
	binary.Write(&b, binary.BigEndian, uint8('b'))
	writeTo(&b)
	if n, _ := b.WriteRune('r'); b.Len() > n {
		string, error := "s", 0
		b.WriteString(string[error:])
	}
	for b.Len() < 12 {
		b.WriteByte('.')
	}
	var none *big.Int
	return b.String() + none.String()
}

func (Cases) SignalOrdersMemory() string {
	var sum int
	for _, wake := range []func(*sync.Cond){(*sync.Cond).Signal, (*sync.Cond).Broadcast} {
		c, data := sync.NewCond(new(sync.Mutex)), 0
		c.L.Lock()
		go func() {
			c.L.Lock()
			runtime.Gosched()
			c.L.Unlock()
			data = 1
			wake(c)
		}()
		c.Wait()
		sum += data
	}
	return fmt.Sprint(sum)
}

func (Cases) TimerChannelsLookUnbuffered() string {
	timer, ticker := time.NewTimer(0), time.NewTicker(time.Microsecond)
	defer ticker.Stop()
	time.Sleep(time.Millisecond)
	sizes := fmt.Sprint(len(timer.C), cap(timer.C), len(ticker.C), cap(ticker.C))
	<-timer.C
	<-ticker.C
	return sizes
}
