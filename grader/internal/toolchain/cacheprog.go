package toolchain

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"lockstep/grader/internal/process"
)

// cacheRole is this program as the go command's GOCACHEPROG; see `go doc cmd/go/internal/cacheprog`.
const cacheRole = "lockstep-build-cache"

func init() {
	process.Play(cacheRole, func([]string) error {
		own, err := filepath.Abs(".cache") // in the folder of the build, so it goes with that
		if err != nil {
			return err
		}
		return overlay{shared: os.Getenv("GOCACHE"), own: own, added: map[string]cacheReply{}}.serve(os.Stdin, os.Stdout)
	})
}

// overlay is a build cache that reads Go's own, and writes elsewhere.
type overlay struct {
	shared, own string
	added       map[string]cacheReply // by action
}

type cacheRequest struct {
	ID                 int64
	Command            string
	ActionID, OutputID []byte
	BodySize           int64
}

type cacheReply struct {
	ID            int64
	Err           string   `json:",omitempty"`
	KnownCommands []string `json:",omitempty"`
	Miss          bool
	OutputID      []byte
	Size          int64
	DiskPath      string
}

func (o overlay) serve(in io.Reader, out io.Writer) error {
	if err := os.MkdirAll(o.own, 0o700); err != nil {
		return err
	}
	requests, replies := json.NewDecoder(in), json.NewEncoder(out)
	for reply := (cacheReply{KnownCommands: []string{"get", "put"}}); ; {
		var request cacheRequest
		var body []byte
		err := replies.Encode(reply)
		if err == nil {
			err = requests.Decode(&request)
		}
		if err == nil && request.BodySize > 0 {
			err = requests.Decode(&body)
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case request.Command == "put":
			reply = o.put(request, body)
		default:
			reply = o.get(hex.EncodeToString(request.ActionID))
		}
		reply.ID = request.ID
	}
}

func (o overlay) put(request cacheRequest, body []byte) cacheReply {
	action := hex.EncodeToString(request.ActionID)
	reply := cacheReply{OutputID: request.OutputID, Size: int64(len(body)), DiskPath: filepath.Join(o.own, action)}
	if err := os.WriteFile(reply.DiskPath, body, 0o600); err != nil {
		return cacheReply{Err: err.Error()}
	}
	o.added[action] = reply
	return reply
}

// get takes an entry that it cannot read for a miss, which costs only time.
func (o overlay) get(action string) (reply cacheReply) {
	if reply, ok := o.added[action]; ok {
		return reply
	}
	entry, _ := os.ReadFile(o.sharedFile(action, "-a"))
	if _, err := fmt.Sscanf(string(entry), "v1 "+action+" %x %d", &reply.OutputID, &reply.Size); err != nil {
		return cacheReply{Miss: true}
	}
	reply.DiskPath = o.sharedFile(hex.EncodeToString(reply.OutputID), "-d")
	if info, err := os.Stat(reply.DiskPath); err != nil || info.Size() != reply.Size {
		return cacheReply{Miss: true}
	}
	return reply
}

func (o overlay) sharedFile(id, ending string) string {
	return filepath.Join(o.shared, fmt.Sprintf("%.2s", id), id+ending)
}
