package githubtest

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v4"
)

type user struct {
	id    int64
	login string
}

var bot = &user{id: 1, login: "lockstep[bot]"}

var appKey = sync.OnceValue(func() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, 1024) // quick to make, and it guards nothing
	if err != nil {
		panic(err)
	}
	return key
})

// AppKey is the App's private key, as GitHub hands it out.
func AppKey() []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(appKey())})
}

// AddUsers makes accounts.
func (s *Server) AddUsers(logins ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, login := range logins {
		s.users = append(s.users, &user{s.nextID(), login})
	}
}

// RenameUser changes a login, and frees the old one.
func (s *Server) RenameUser(from, to string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.user(from).login = to
}

// TokenOf gives a token with which a user can call the API and use git.
func (s *Server) TokenOf(login string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tokens["of-"+login] = s.user(login)
	return "of-" + login
}

// ExpireAppTokens ends the App's tokens before their time.
func (s *Server) ExpireAppTokens() {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.tokens, func(_ string, u *user) bool { return u == bot })
}

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}

func (s *Server) user(login string) *user {
	return find(s.users, func(u *user) bool { return strings.EqualFold(u.login, login) })
}

func (s *Server) caller(r *http.Request) *user {
	if _, password, ok := r.BasicAuth(); ok {
		return s.tokens[password]
	}
	_, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.Contains(r.URL.Path, "/installation") {
		return s.tokens[token]
	}
	var claims jwt.RegisteredClaims
	_, err := jwt.ParseWithClaims(token, &claims, func(*jwt.Token) (any, error) { return &appKey().PublicKey, nil },
		jwt.WithValidMethods([]string{"RS256"}), jwt.WithoutClaimsValidation())
	if err != nil || claims.Issuer != strconv.Itoa(AppID) || !claims.VerifyExpiresAt(s.Clock.Now(), true) ||
		claims.ExpiresAt.Sub(claims.IssuedAt.Time) > 10*time.Minute {
		return nil
	}
	return bot
}

func (s *Server) userRoutes() {
	profile := func(u *user) (int, any) {
		if u == nil {
			return notFound()
		}
		return http.StatusOK, s.fill(s.userJSON(u), shape{
			nulls: "bio blog company email hireable location name", zeros: "followers following public_gists public_repos", times: "created_at updated_at",
		})
	}
	s.handle("GET /users/{login}", func(c call) (int, any) { return profile(s.user(c.PathValue("login"))) })
	s.handle("GET /user/{id}", func(c call) (int, any) {
		return profile(find(s.users, func(u *user) bool { return fmt.Sprint(u.id) == c.PathValue("id") }))
	})
	s.handle("GET /user", func(c call) (int, any) {
		if c.user == bot {
			return problem(http.StatusForbidden, "Resource not accessible by integration")
		}
		if s.Scopes != "" {
			c.header.Set("X-OAuth-Scopes", s.Scopes)
		}
		return profile(c.user)
	})
	s.handle("GET /orgs/{org}", func(c call) (int, any) {
		if c.user != bot && s.Scopes != "" && !strings.Contains(s.Scopes, "admin:org") {
			return http.StatusOK, object{"login": Org}
		}
		return http.StatusOK, object{"login": Org, "default_repository_permission": s.BasePermission}
	})
	s.handle("GET /user/memberships/orgs/{org}", func(c call) (int, any) {
		if c.user.login != Instructor {
			return http.StatusOK, object{"role": "member"}
		}
		return http.StatusOK, object{"role": "admin"}
	})
	s.handle("GET /orgs/{org}/installation", func(call) (int, any) {
		return http.StatusOK, s.fill(object{
			"id": 5, "app_id": AppID, "app_slug": "lockstep", "target_type": "Organization", "repository_selection": "all",
			"events": []string{"push"}, "permissions": s.Permissions,
		}, shape{
			links: "access_tokens html repositories", nulls: "account single_file_name suspended_by suspended_at",
			zeros: "target_id", times: "created_at updated_at",
		})
	})
	s.handle("POST /app/installations/5/access_tokens", func(call) (int, any) {
		token := "ghs_" + rand.Text() + rand.Text() // longer than the 40 characters of old
		s.tokens[token] = bot
		return http.StatusCreated, object{"token": token, "expires_at": s.Clock.Now().Add(time.Hour)}
	})
}
