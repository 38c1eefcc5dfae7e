// Each test but the last is a skip, whose line ends in "// here".
package outside

import (
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestAsksForIt(t *testing.T) {
	t.Skip("not today") // here
}

func TestBlocksInTheNetwork(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	listener.Accept() // here
}

func TestIsCalledByAServer(t *testing.T) {
	called := make(chan bool, 1)
	handler := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { called <- true })
	http.Get(httptest.NewServer(handler).URL) // here
	<-called
}

func TestFailsOnlyOnce(t *testing.T) {
	if os.Remove(os.Getenv("FILE_TO_REMOVE")) == nil {
		t.Fatal("unlucky") // here
	}
}

type lines struct{ count int }

func (l *lines) Write(text []byte) (int, error) {
	l.count++ // here
	return len(text), nil
}

func TestIsCalledUnderALock(t *testing.T) {
	logger := slog.New(slog.NewTextHandler(new(lines), nil))
	go logger.Info("one")
	logger.Info("other")
}

func TestComparesTwoClocks(t *testing.T) {
	dir, _ := os.Stat(t.TempDir())
	if time.Since(dir.ModTime()).Abs() > time.Minute { // here
		t.Fatal("it is not new")
	}
}

func TestLooksForIdleGoroutines(t *testing.T) {
	go func() { <-make(chan int) }()
	runtime.Stack(make([]byte, 1<<16), true) // here
}

func TestSpinsBesideABubble(t *testing.T) {
	go func() {
		for new(atomic.Int32).Load() == 0 {
		}
	}()
	synctest.Test(t, func(*testing.T) {}) // here
}

func TestStillRuns(t *testing.T) {}
