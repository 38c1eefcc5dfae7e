// Each test but the last is a skip, whose line ends in "// here".
package outside

import (
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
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

func TestStillRuns(t *testing.T) {}
