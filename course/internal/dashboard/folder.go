package dashboard

import (
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A browser sends a cookie to every port of its host, but only for addresses under the cookie's path.
// So each token has a folder of its own with all the pages in it, whose name nobody else can work out.
// No cookie may hold that name: pages/script.js keeps it in storage that is bound to the port.

const (
	cookieSeconds = 30 * 24 * 60 * 60
	passLife      = 10 * time.Minute
)

// derive gives 128 bits that follow from a secret, and do not give it away.
func derive(secret string, purpose ...string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	fmt.Fprintf(mac, "%q", purpose)
	return fmt.Sprintf("%.16x", mac.Sum(nil))
}

func folderOf(token string) string { return "/my-" + derive(token, "folder") }

// cookieName differs by port, so that a script can be logged in to two courses at once.
func cookieName(r *http.Request) string { return "lockstep_staff" + (&url.URL{Host: r.Host}).Port() }

// browses tells a browser's visit to a page from a script, which goes to no stranger's server and so needs no folder.
func browses(r *http.Request) bool { return strings.Contains(r.Header.Get("Accept"), "text/html") }

// holdsAt reports whether a token's cookie belongs where the request is.
func holdsAt(r *http.Request, token string) bool {
	return folderAt(r) == folderOf(token) || folderAt(r) == "" && !browses(r)
}

var inFolder = regexp.MustCompile(`^(/my-[0-9a-f]{32})/`)

// folderAt gives the folder that a request is in, or "".
func folderAt(r *http.Request) string {
	if match := inFolder.FindStringSubmatch(r.URL.EscapedPath()); match != nil {
		return match[1]
	}
	return ""
}

// moveTo has the browser repeat a request, form and all, in a folder.
func moveTo(w http.ResponseWriter, r *http.Request, folder string) {
	dir, page := path.Split(r.URL.EscapedPath())
	top := "." + strings.Repeat("/..", max(strings.Count(dir, "/")-1, 0))
	w.Header().Set("Location", top+folder+address(page, r.URL.Query())[1:])
	w.WriteHeader(http.StatusTemporaryRedirect)
}

// setCookie names no path, since a proxy may have added to it. The browser takes the request's folder.
func setCookie(w http.ResponseWriter, r *http.Request, token string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: cookieName(r), Value: token, MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}

// leadToAnswer sends the browser out of the folder, since a script in a PDF can read the PDF's address.
// The cookie does not go along, so the new address has a pass for that one answer.
func (d *dashboard) leadToAnswer(w http.ResponseWriter, r *http.Request) error {
	if !visitorOf(r).inFolder {
		return d.serveAnswer(w, r)
	}
	query := r.URL.Query()
	query.Set("until", decimal(time.Now().Add(passLife).Unix()))
	redirect(w, "."+address("answer", query, "pass", d.pass(query)))
	return nil
}

func (d *dashboard) pass(query url.Values) string {
	return derive(d.passKey, query.Get("student"), query.Get("answer"), query.Get("until"))
}

func (d *dashboard) hasPass(r *http.Request) bool {
	query := r.URL.Query()
	until, err := strconv.ParseInt(query.Get("until"), 10, 64)
	return r.URL.Path == "/answer" && err == nil && time.Now().Unix() <= until && hmac.Equal([]byte(query.Get("pass")), []byte(d.pass(query)))
}
