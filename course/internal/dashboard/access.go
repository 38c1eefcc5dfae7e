package dashboard

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strings"
)

const (
	mostFormBytes   = 2 << 20
	mostUploadBytes = 32 << 20
)

// visitor is whoever has logged in.
type visitor struct {
	Staff string
	// formKey is in each of their forms. It stops what the browser would call a request of our own:
	// one from a form in a student's PDF, or in another page behind the same proxy.
	formKey  string
	bearer   bool // the token came in a header, which no browser adds by itself
	inFolder bool
}

type visitorKey struct{}

func visitorOf(r *http.Request) visitor {
	v, _ := r.Context().Value(visitorKey{}).(visitor)
	return v
}

// guard lets staff through. The book is asked each time, so a revoked token stops at once.
func (d *dashboard) guard(pages http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		folder := folderAt(r)
		if _, err := r.Cookie(cookieName(r)); err == nil && folder == "" && browses(r) {
			setCookie(w, r, "", -1) // one that comes here goes to other ports too
		}
		token, bearer := tokenOf(r)
		name, err := d.holder(r.Context(), token)
		if !readForm(w, r, name != "") {
			return
		}
		offered := strings.TrimSpace(r.FormValue("token"))
		if offered != "" {
			token, bearer = offered, false
			name, err = d.holder(r.Context(), token)
		}
		switch {
		case err != nil:
			http.Error(w, "The gradebook cannot be read. Reload this page to try again.", http.StatusServiceUnavailable)
			return
		case name == "":
			r.PostForm.Del("token")
			w.Header().Set("WWW-Authenticate", `Bearer realm="Lockstep"`)
			show(w, http.StatusUnauthorized, "login", frame{Title: "Log in", Content: login{withoutToken(r), token != "", r.PostForm}})
			return
		case offered != "" && !holdsAt(r, token):
			moveTo(w, r, folderOf(token))
			return
		case offered != "":
			if setCookie(w, r, token, cookieSeconds); !r.PostForm.Has("do") {
				redirect(w, withoutToken(r))
				return
			}
		}
		v := visitor{name, derive(token, "form"), bearer, folder != ""}
		http.StripPrefix(folder, pages).ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), visitorKey{}, v)))
	})
}

// readForm reads a whole form into memory, or answers why not. Only staff may send a large one.
func readForm(w http.ResponseWriter, r *http.Request, known bool) bool {
	limit := int64(mostFormBytes)
	if known {
		limit = mostUploadBytes
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	err := errors.Join(r.ParseForm(), r.ParseMultipartForm(limit))
	_, large := errors.AsType[*http.MaxBytesError](err)
	if large {
		http.Error(w, fmt.Sprintf("That is more than %d MB, and nothing was saved. Go back, and send less.", limit>>20), http.StatusRequestEntityTooLarge)
	}
	return !large
}

// holder names whoever has a token, or gives "". Reaching loopback proves nothing, since every
// user of the machine can.
func (d *dashboard) holder(ctx context.Context, token string) (string, error) {
	if token == "" {
		return "", nil
	} else if subtle.ConstantTimeCompare([]byte(token), []byte(d.OwnerToken)) == 1 {
		return cmp.Or(d.OwnerName, "owner"), nil
	}
	return d.Book.TokenHolder(ctx, token)
}

type login struct {
	Address string
	Refused bool
	Pending url.Values // a form that was sent after its login had ended
}

func tokenOf(r *http.Request) (token string, bearer bool) {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token, true
	}
	if cookie, err := r.Cookie(cookieName(r)); err == nil && holdsAt(r, cookie.Value) {
		return cookie.Value, false
	}
	return "", false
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

// redirect keeps an address relative, which http.Redirect does not.
func redirect(w http.ResponseWriter, address string) {
	w.Header().Set("Location", address)
	w.WriteHeader(http.StatusSeeOther)
}
