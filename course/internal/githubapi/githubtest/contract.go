package githubtest

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"
)

// contract is GitHub's OpenAPI description. A nil one accepts everything.
type contract struct{ router routers.Router }

// undescribed are the calls of ours that the description leaves out.
var undescribed = regexp.MustCompile(`^/(user|user/\d+|user/memberships/orgs/[^/]+|orgs/[^/]+|repositories/\d+)$`)

var readContract = sync.OnceValues(func() (*contract, error) {
	file := os.Getenv("LOCKSTEP_TEST_OPENAPI")
	if file == "" {
		return nil, nil
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	doc, err := openapi3.NewLoader().LoadFromData(data)
	if err != nil {
		return nil, err
	}
	doc.Servers = nil
	router, err := legacy.NewRouter(doc)
	return &contract{router}, err
})

func loadContract(t testing.TB) *contract {
	c, err := readContract()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// Validates reports whether the server has GitHub's description to check calls against.
func (s *Server) Validates() bool { return s.contract != nil }

func (c *contract) check(r *http.Request, body []byte, answer *httptest.ResponseRecorder) error {
	if c == nil || r.Method == http.MethodGet && undescribed.MatchString(r.URL.Path) {
		return nil
	}
	route, parameters, err := c.router.FindRoute(r)
	if err != nil {
		return err
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	// The description has no word of limits, or of most failures, but must know every success.
	options := &openapi3filter.Options{SkipSettingDefaults: true, IncludeResponseStatus: answer.Code < http.StatusMultipleChoices}
	request := &openapi3filter.RequestValidationInput{Request: r, PathParams: parameters, Route: route, Options: options}
	if err := openapi3filter.ValidateRequest(r.Context(), request); err != nil {
		return fmt.Errorf("the request: %w", err)
	}
	response := &openapi3filter.ResponseValidationInput{RequestValidationInput: request, Status: answer.Code, Header: answer.Header(), Options: options}
	return openapi3filter.ValidateResponse(r.Context(), response.SetBodyBytes(answer.Body.Bytes()))
}
