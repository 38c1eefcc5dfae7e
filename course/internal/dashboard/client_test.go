package dashboard

import (
	"bytes"
	"cmp"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"

	"github.com/stretchr/testify/require"
)

// client is a member of staff with a browser that runs no script.
type client struct {
	*school
	token string
}

func (s *school) staff(name string) client {
	token, err := s.book.AddToken(s.t.Context(), name)
	require.NoError(s.t, err)
	return client{s, token}
}

// reply is the page that a request ends at.
type reply struct {
	by            client
	Status        int
	Address, Body string
}

// send follows redirects. headers are pairs of a name and a value.
func (c client) send(method, address string, body io.Reader, headers ...string) reply {
	c.t.Helper()
	content, err := io.ReadAll(cmp.Or(body, io.Reader(http.NoBody)))
	require.NoError(c.t, err)
	at := &url.URL{Scheme: "http", Host: "localhost:8080", Path: folderOf(c.token) + "/"}
	for {
		require.Regexp(c.t, `^\.\.?/`, address, "it would leave a proxy's path")
		address, _, _ = strings.Cut(address, "#")
		at, err = at.Parse(address)
		require.NoError(c.t, err)
		request, response := httptest.NewRequest(method, at.String(), bytes.NewReader(content)), httptest.NewRecorder()
		if folderAt(request) == folderOf(c.token) {
			request.Header.Set("Cookie", cookieName(request)+"="+c.token)
		}
		request.Header.Set("Accept", "text/html")
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		for i := 0; i < len(headers); i += 2 {
			request.Header.Set(headers[i], headers[i+1])
		}
		c.site.ServeHTTP(response, request)
		for _, cookie := range response.Result().Cookies() {
			c.token = cookie.Value
		}
		if response.Code == http.StatusSeeOther {
			method, content, headers = http.MethodGet, nil, nil
		} else if response.Code != http.StatusTemporaryRedirect {
			return reply{c, response.Code, address, response.Body.String()}
		}
		address = response.Header().Get("Location")
	}
}

func (c client) open(address string) reply {
	c.t.Helper()
	return c.send(http.MethodGet, address, nil).is(http.StatusOK)
}

func (r reply) is(status int) reply {
	r.by.t.Helper()
	require.Equal(r.by.t, status, r.Status, "%.1500s", r.words())
	return r
}

func (r reply) words() string { return words(r.Body) }

var (
	formElement = regexp.MustCompile(`(?s)<form [^>]*action="([^"]*)".*?</form>`)
	control     = regexp.MustCompile(`(?s)<input [^>]*>|<textarea [^>]*>\n?(.*?)</textarea>|<select .*?</select>`)
	nameAt      = regexp.MustCompile(` name="([^"]*)"`)
	valueAt     = regexp.MustCompile(` value="([^"]*)"`)
)

// form gives the address and the fields of the first form that does something.
func (r reply) form(do string) (address string, fields url.Values) {
	r.by.t.Helper()
	attribute := func(of *regexp.Regexp, element string) string {
		return html.UnescapeString(append(of.FindStringSubmatch(element), "", "")[1])
	}
	for _, form := range formElement.FindAllStringSubmatch(r.Body, -1) {
		fields = url.Values{}
		for _, c := range control.FindAllStringSubmatch(form[0], -1) {
			if !strings.Contains(c[0], `"checkbox"`) || strings.Contains(c[0], " checked") {
				text := strings.ReplaceAll(strings.ReplaceAll(html.UnescapeString(c[1]), "\r", ""), "\n", "\r\n")
				fields.Add(attribute(nameAt, c[0]), attribute(valueAt, c[0])+text)
			}
		}
		if fields.Get("do") == do {
			return html.UnescapeString(form[1]), fields
		}
	}
	require.Failf(r.by.t, "no such form", "%q in %s", do, r.words())
	return "", nil
}

// submit sends a form, with some pairs of a field and what is typed into it.
func (r reply) submit(do string, typed ...string) reply {
	r.by.t.Helper()
	address, fields := r.form(do)
	for i := 0; i < len(typed); i += 2 {
		fields.Set(typed[i], typed[i+1])
	}
	return r.by.send(http.MethodPost, address, strings.NewReader(fields.Encode()))
}
