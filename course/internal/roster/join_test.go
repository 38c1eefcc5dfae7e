package roster

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const class = "id,name,email,login,github\n007,Ada Byron,ada@x,ab,\n8,Bo Li,bo@x,bl,\n9,Bo Li,,,bo9"

func TestASecondFileFindsAStudentByWhatItKnows(t *testing.T) {
	for _, names := range []string{
		"id,github\n007,ada", "id,github\n7,ada", "email,github\nADA@x,ada", "netid,github\nab,ada", "name,github\n\"Byron, Ada\",ada",
		"identifier,github_username\nada@x,ada", "identifier,github_username,name\nAda Byron,ada,Bo Li\n8,,",
		"id,github\n007,ada\n007,ADA\n9,bo9",
	} {
		r := mustParse(t, class)
		require.NoError(t, r.join("g.csv", []byte(names), ""), names)
		assert.Equal(t, "ada", r.Students[0].GitHub, names)
		assert.Equal(t, []string{"g.csv: no GitHub name for 8, bo@x, Bo Li"}, r.Unmatched, names)
	}
}

func TestANameDoesNotOutweighAWrongID(t *testing.T) {
	r := mustParse(t, class)
	require.NoError(t, r.join("g.csv", []byte("id,name,github,repo\n70,Ada Byron,ada,\n8,,bo8,/srv/bo"), ""))
	assert.Equal(t, []string{
		"g.csv: row 2 matches nobody on the roster: 70, Ada Byron, ada", "g.csv: no GitHub name for 007, ada@x, Ada Byron",
	}, r.Unmatched)
	assert.Equal(t, "/srv/bo", r.Students[1].Repo)
}

func TestAProfileNameClaimsNoStudent(t *testing.T) {
	r := mustParse(t, class)
	require.NoError(t, r.join("g.csv", []byte("identifier,github_username,github_id,name\n,other,1,Ada Byron\n8,bo8,2,"), ""))
	assert.Equal(t, []string{"", "bo8"}, []string{r.Students[0].GitHub, r.Students[1].GitHub})
	assert.Contains(t, r.Unmatched, "g.csv: row 2 matches nobody on the roster: other")
}

func TestASecondFileNeverGuesses(t *testing.T) {
	for names, want := range map[string]string{
		"id,name\n8,Bo":                 "row 1: no column holds GitHub names",
		"name,github\nBo Li,bo":         `row 2: it fits both student "8" and student "9"`,
		"id,email,github\n007,bo@x,ada": `row 2: it fits both student "007" and student "8"`,
		"id,github\n8,one\n8,two":       `row 3: student "8" already has the GitHub name "one"`,
		"id,github\n8,BO9":              `row 2: duplicate GitHub name "BO9", which student "9" has too`,
	} {
		assert.ErrorContains(t, mustParse(t, class).join("g.csv", []byte(names), ""), want)
	}
}
