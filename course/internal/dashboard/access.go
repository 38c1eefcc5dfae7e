package dashboard

import (
	"context"
	"crypto/subtle"
	"net/http"
	"net/url"
	"path"
	"strings"
)

const (
	owner         = "owner"
	cookieSeconds = 30 * 24 * 60 * 60
	mostFormBytes = 4096
)

type staffKey struct{}

// staffOf gives the name of whoever has logged in.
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
		name, err := d.holder(r.Context(), token)
		switch {
		case err != nil:
			http.Error(w, "The gradebook cannot be read.", http.StatusServiceUnavailable)
		case name == "":
			w.Header().Set("WWW-Authenticate", `Bearer realm="Lockstep"`)
			show(w, http.StatusUnauthorized, "login", frame{Title: "Log in", Content: login{withoutToken(r), token != ""}})
		case offered != "":
			setCookie(w, r, token, cookieSeconds)
			redirect(w, withoutToken(r))
		default:
			pages.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), staffKey{}, name)))
		}
	})
}

// holder names whoever has a token, or gives "". Reaching loopback proves nothing, since every
// user of the machine can.
func (d *dashboard) holder(ctx context.Context, token string) (string, error) {
	if token == "" {
		return "", nil
	} else if subtle.ConstantTimeCompare([]byte(token), []byte(d.OwnerToken)) == 1 {
		return owner, nil
	}
	return d.Book.TokenHolder(ctx, token)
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
	if cookie, err := r.Cookie(cookieName(r)); err == nil {
		return cookie.Value
	}
	return ""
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

// cookieName differs by port, which cookies ignore, so that two courses can be open at once.
func cookieName(r *http.Request) string { return "lockstep_staff" + (&url.URL{Host: r.Host}).Port() }

// setCookie names no path, so the browser keeps the cookie to the folder of the pages.
func setCookie(w http.ResponseWriter, r *http.Request, token string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: cookieName(r), Value: token, MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}

// redirect keeps an address relative, which http.Redirect does not.
func redirect(w http.ResponseWriter, address string) {
	w.Header().Set("Location", address)
	w.WriteHeader(http.StatusSeeOther)
}
