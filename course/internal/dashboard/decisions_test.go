package dashboard

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/scoring"
)

func TestEachDecisionIsMadeSeenAndWithdrawn(t *testing.T) {
	inSeminar(t, func(t *testing.T, s *school) {
		grace, alan := s.staff("grace"), s.staff("alan")
		for _, tc := range []struct {
			do, page string
			typed    []string
			recorded string
			inForce  func(scoring.Assignment) bool
		}{
			{"extend", alsWork, []string{"days", "2"}, "Extended by 2 days, by grace", func(a scoring.Assignment) bool { return a.Extension != nil }},
			{"extend", studentAddress("1"), []string{"until", "2026-04-02"}, "Extended to 2026-04-02 23:59:59 UTC, by grace", func(a scoring.Assignment) bool { return a.Extension != nil }},
			{"override", alsWork, []string{"score", "7.5"}, "Override of warmup/counter to 7.5, by grace", func(a scoring.Assignment) bool { return a.Work[0].Override != nil }},
			{"override", alsWork, []string{"score", "16", "target", "warmup"}, "Override of warmup to 16, by grace", func(a scoring.Assignment) bool { return a.Override != nil }},
			{"excuse", studentAddress("1"), nil, "Excused, by grace", func(a scoring.Assignment) bool { return a.Excusal != nil }},
		} {
			hers, his := grace.open(tc.page), alan.open(tc.page)
			hers = hers.submit(tc.do, tc.typed...).is(http.StatusUnprocessableEntity)
			assert.Contains(t, hers.words(), "give a reason")
			assert.Contains(t, hers.submit(tc.do, append(tc.typed, "why", "ill")...).is(http.StatusOK).words(), tc.recorded)

			his = his.submit(tc.do, append(tc.typed, "why", "his <reason>", "withdraw", "")...).is(http.StatusConflict)
			assert.Contains(t, his.words(), tc.recorded)
			assert.True(t, tc.inForce(s.standing("1")), tc.recorded)
			assert.Contains(t, his.submit(tc.do, append(tc.typed, "withdraw", "")...).is(http.StatusOK).words(), "his <reason>")
			assert.False(t, tc.inForce(s.standing("1")), tc.recorded)
		}

		assert.Contains(t, grace.open("./marking").submit("release").words(), "Released by grace")
		assert.NotNil(t, s.standing("1").MarksReleased)
		alan.open("./marking").submit("release", "withdraw", "")
		assert.Nil(t, s.standing("1").MarksReleased)
	})
}

func TestAnExtensionMustSayHowLong(t *testing.T) {
	page := seminar(t, coursetest.SQLite(t)).staff("grace").open(alsWork)
	for _, typed := range [][]string{{}, {"days", "0"}, {"days", "1.5"}, {"until", "3/4/2026"}, {"until", "2026-01-01"}, {"days", "1", "until", "2026-05-01"}} {
		page.submit("extend", append(typed, "why", "ill")...).is(http.StatusUnprocessableEntity)
	}
}

func TestExcusedWorkIsNoZeroAndWaitsForNoMark(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	s.staff("grace").open(alsWork).submit("excuse", "why", "ill").is(http.StatusOK)
	page := s.get("./?assignment=warmup")
	assert.Equal(t, "Al 1 excused excused excused excused", rows(page)[0])
	assert.Regexp(t, "with a score 0 unmarked 4 .* 2 passed 0 failed 1 excused 1 missing", words(page))
	assert.Contains(t, words(s.get("./marking")), "Mark the next of 2")
}

func TestAForgedRequestChangesNothing(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	grace := s.staff("grace")
	address, fields := grace.open(alsWork).form("mark")
	fields.Set("score.proof", "5")
	post := func(fields url.Values, headers ...string) reply {
		return grace.send(http.MethodPost, address, strings.NewReader(fields.Encode()), headers...)
	}
	post(fields, "Sec-Fetch-Site", "cross-site").is(http.StatusForbidden)
	post(fields, "Sec-Fetch-Site", "same-site", "Origin", "http://localhost:9999").is(http.StatusForbidden)
	post(fields, "Origin", "http://localhost:9999").is(http.StatusForbidden)
	post(fields, "Origin", "null").is(http.StatusForbidden)
	grace.open(address + "&" + fields.Encode())
	key := fields.Get("key")
	_, alans := s.staff("alan").open(alsWork).form("mark")
	for _, wrong := range []string{"", alans.Get("key")} {
		fields.Set("key", wrong)
		post(fields, "Sec-Fetch-Site", "same-origin").is(http.StatusForbidden)
	}
	assert.Zero(t, s.standing("1").ByHand)

	fields.Set("key", key)
	post(fields, "Sec-Fetch-Site", "same-origin", "Origin", "https://proxy.example").is(http.StatusOK)
	assert.Equal(t, 5.0, s.standing("1").ByHand)
}

func TestWhatWasTypedOutlivesALogin(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	opts := s.options()
	opts.OwnerName = "edsger"
	page := client{s, ownerToken}.open(alsWork)
	opts.OwnerToken = "of the next run"
	s.site = New(opts)

	page = page.submit("mark", "score.proof", "4", "comment.proof", "Long thought").is(http.StatusUnauthorized)
	page = page.submit("mark", "token", "wrong").is(http.StatusUnauthorized)
	assert.NotContains(t, page.Body, `"wrong"`)
	page = page.submit("mark", "token", opts.OwnerToken).is(http.StatusForbidden)
	page.submit("mark").is(http.StatusOK)
	mark := s.standing("1").Items[0].Mark
	assert.Equal(t, []string{"edsger", "Long thought"}, []string{mark.Who, mark.Comment})
}

func TestAStrangerCannotSendMuch(t *testing.T) {
	s := seminar(t, coursetest.SQLite(t))
	client{s, ""}.send(http.MethodPost, "./", strings.NewReader(strings.Repeat("x", mostFormBytes+1))).is(http.StatusRequestEntityTooLarge)
}
