package dashboard

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"path"
	"strings"
)

const (
	cookieName    = "lockstep_staff"
	cookieSeconds = 30 * 24 * 60 * 60
	mostFormBytes = 4096
)

type staffKey struct{}

// staffOf gives the name of whoever has logged in, or "" where no token was needed.
func staffOf(r *http.Request) string {
	name, _ := r.Context().Value(staffKey{}).(string)
	return name
}

// guard lets staff through. The book is asked each time, so a revoked token stops at once.
func (d *dashboard) guard(pages http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Body = http.MaxBytesReader(w, r.Body, mostFormBytes)
		offered := strings.TrimSpace(r.FormValue("token"))
		token := tokenOf(r, offered)
		name := ""
		if token != "" {
			var err error
			if name, err = d.Book.TokenHolder(r.Context(), token); err != nil {
				http.Error(w, "The gradebook cannot be read.", http.StatusServiceUnavailable)
				return
			}
		}
		switch {
		case name == "" && !d.isLocal(r):
			w.Header().Set("WWW-Authenticate", `Bearer realm="Lockstep"`)
			show(w, http.StatusUnauthorized, "login", frame{Title: "Log in", Content: login{withoutToken(r), token != ""}})
		case offered != "":
			if name != "" {
				setCookie(w, r, token, cookieSeconds)
			}
			redirect(w, withoutToken(r))
		default:
			pages.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), staffKey{}, name)))
		}
	})
}

type login struct {
	Address string
	Refused bool
}

func tokenOf(r *http.Request, offered string) string {
	if offered != "" {
		return offered
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	if cookie, err := r.Cookie(cookieName); err == nil {
		return cookie.Value
	}
	return ""
}

// isLocal reports whether a request comes from a user of this machine. Reaching loopback does not
// prove that: a web page can point a name of its own there, and a proxy forwards anybody.
func (d *dashboard) isLocal(r *http.Request) bool {
	listener, ok := d.Listener.(*net.TCPAddr)
	if d.RequireTokens || !ok || !listener.IP.IsLoopback() {
		return false
	}
	for _, header := range []string{"Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip"} {
		if r.Header.Get(header) != "" {
			return false
		}
	}
	host := (&url.URL{Host: r.Host}).Hostname()
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// withoutToken is the request's own page, as a relative address.
func withoutToken(r *http.Request) string {
	query := r.URL.Query()
	query.Del("token")
	_, page := path.Split(r.URL.EscapedPath())
	if page == "logout" {
		page = ""
	}
	return address(page, query)
}

func logOut(w http.ResponseWriter, r *http.Request) {
	setCookie(w, r, "", -1)
	redirect(w, "./")
}

// setCookie names no path, so the browser keeps the cookie to the folder of the pages.
func setCookie(w http.ResponseWriter, r *http.Request, token string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: cookieName, Value: token, MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}

// redirect keeps an address relative, which http.Redirect does not.
func redirect(w http.ResponseWriter, address string) {
	w.Header().Set("Location", address)
	w.WriteHeader(http.StatusSeeOther)
}
