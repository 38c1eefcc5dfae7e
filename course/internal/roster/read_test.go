package roster

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustParse(t *testing.T, text string) *Roster {
	t.Helper()
	r, err := parse("r.csv", []byte(text), "")
	require.NoError(t, err, text)
	return r
}

var ada = Student{ID: "007", Name: "Ada Byron", Email: "ada@example.edu", GitHub: "Ada-B"}

var spellings = map[string]string{
	"plain":             "id,name,email,github\n007,Ada Byron,ada@example.edu,Ada-B",
	"a named separator": "sep=:\r\nid:name:email:github\r\n007:Ada Byron:ada@example.edu:@Ada-B\r\n",
	"commas in cells":   "Class list, spring\n\nE-Mail;GitHub ID;Student No.;Name\nada@example.edu;Ada-B;007;Byron, Ada\n;;;\nTotal;1",
	"padding":           " id , name , email , github\n '007 , \"Byron,\u00a0Ada\", Ada <ada@example.edu>,\u200bgithub.com/Ada-B/ ,,",
	"Markdown":          "| id | name | email | github |\n|---|---|---|---|\n| 007 | Ada Byron | ada@example.edu | Ada-B |",
	"pasted":            "```csv\nid,name,email,github\n007,\x1b[32mAda Byron\x1b[0m\x00,ada@example.edu,Ada-B\n```",
	"a guarded id":      "id\tnotes\tname\temail\tgithub\n=\"007\"\t\"two\nlines\"\tAda Byron\tada@example.edu\thttps://github.example.edu/Ada-B?tab=stars",
	"German":            "Vorname;Name;Matrikelnummer;E-Mail-Adresse;GitHub\nAda;Byron;007;ada@example.edu;Ada-B",
	"Spanish":           "Nombre,Apellido(s),\"Número de ID\",\"Dirección de correo\",GitHub\nAda,Byron,007,ada@example.edu,Ada-B",
	"French":            "Prénom,Nom,Numéro d’identification,Adresse de courriel,GitHub\nAda,Byron,007,ada@example.edu,Ada-B",
	"a form":            "Timestamp,Email Address,Your name,Your student ID,Used GitHub before?,What is your GitHub username?\n1,ada@example.edu,Ada Byron,007,yes,Ada-B",
	"Classroom":         "identifier,github_username,github_id,name,email\n007,Ada-B,99,Ada Byron,ada@example.edu",
	"a repeated header": "student,name,email,github\n007,Ada Byron,ada@example.edu,Ada-B\nstudent,name,email,github\n\x1a",
}

func TestEverySpellingIsTheSameStudent(t *testing.T) {
	for name, text := range spellings {
		t.Run(name, func(t *testing.T) { assert.Equal(t, []Student{ada}, mustParse(t, text).Students) })
	}
}

func TestTheIDIsTheBestColumnThatIsFilled(t *testing.T) {
	for text, want := range map[string]Student{
		"First name,Surname,ID number,Email address\nA,B,,a@x":  {ID: "a@x", Name: "A B", Email: "a@x", IDSource: FromEmail},
		"username,email\nab,a@x":                                {ID: "ab", Login: "ab", Email: "a@x", IDSource: FromLogin},
		"GitHub names for the lab\ngithub\n@ab":                 {ID: "ab", GitHub: "ab", IDSource: FromGitHub},
		"ID,Student ID,repo\n1,22.0,git@host:a/b.git":           {ID: "22", Repo: "git@host:a/b.git"},
		"Student,ID,Section\nA B,5,S":                           {ID: "5", Name: "A B", Section: "S"},
		"Student,ID,SIS User ID,SIS Login ID\n\"B, A\",5,,ab":   {ID: "ab", Name: "A B", CanvasID: "5", Login: "ab", IDSource: FromLogin},
		"Student,ID,Section\n    Points Possible,,\nA,5,S":      {ID: "5", Name: "A", CanvasID: "5", Section: "S", IDSource: FromCanvas},
		"LastName,FirstName,ID,SIS User ID\nB,A,5,06":           {ID: "06", Name: "A B", CanvasID: "5"},
		"identifier,github_username,github_id,name\nJane Do,,,": {ID: "Jane Do"},
		"id,name,github\n1e5,\"King, Martin, Jr.\",n/a":         {ID: "1e5", Name: "Martin King, Jr."},
		"id,name\n1,Robert \"Bob\" \x1bNull":                    {ID: "1", Name: `Robert "Bob" Null`},
	} {
		assert.Equal(t, []Student{want}, mustParse(t, text).Students, text)
	}
}

func TestARowThatIsLeftOutIsNoted(t *testing.T) {
	r := mustParse(t, `Spring term
Student,ID,SIS User ID,SIS Login ID,Section,Lab (1)
,,,,,Manual Posting
    Mögliche Punkte,,,,,(read only)
"Student, Test",1,11,real,S,
,,,,,7
"Student, Test",2,,0123456789012345678901234567890123456789,S,
Total: 2`)
	assert.Len(t, r.Students, 1)
	assert.Regexp(t, `row 6 .*names nobody.*row 7 .*test student.*row 8 .*footer.*row 1 .*above the header`, strings.Join(r.Notes, " "))
}

var mistakes = map[string]string{
	"":                                  "the file is empty",
	"id,name\n":                         "no student below the header",
	"1,Ada,a@x,github.com/a\n":          "no row names the columns",
	"name,group\nAda,1":                 "row 1: no column tells the students apart",
	"\xd0\xcf\x11\xe0":                  "old .xls workbook",
	"PK\x03\x04":                        "not an .xlsx workbook",
	"<!DOCTYPE html>":                   "not a table of text",
	"id,name\nab,A\n\nAB,B":             `row 4: duplicate id "AB", which row 2 has too`,
	"sep=;\nid;github\n1;ada\n2;@ADA":   `row 4: duplicate GitHub name "ADA", which row 3 has too`,
	"id,name\n1,A\n,B":                  `row 3: "B" has nothing in the column "id"`,
	"id,name\n1.2E+7,A":                 "row 2: a spreadsheet has rounded the id",
	"id;name\n1,23457E+11;A":            "row 2: a spreadsheet has rounded the id",
	"id,name\n\"1,200,345\",A":          "row 2: a spreadsheet has turned the id",
	"id,name\n1,Byron, Ada":             "row 2: it has 3 cells",
	"id,name,email,github\n1,B, A,a@x":  `row 2: "A" is not an email address`,
	"id,name\n1,\"Ada\n2,Bob\n":         "row 2: a cell starts with a quote",
	"id,name\n1,\"Ada\n2,Bob\"\n":       "row 2: a cell starts with a quote",
	"id,name,email\n1,A,\n2;B;b@x":      "row 3: the whole row is in one cell",
	"id,name\n1,A\n2\tB":                "row 3: the whole row is in one cell",
	"id,github\n1,ada byron":            `row 2: "ada byron" is not a GitHub name`,
	"id,github\n1,github.com/org/repo":  "row 2: .* is not a profile",
	"id,repo\n1,--upload-pack=x":        "row 2: .* is not a repository",
	"id,email,E-Mail\n1,a@x,b@x":        `row 1: columns 2 \("email"\) and 3 \("E-Mail"\) differ`,
	"1,Ada\nid,name\n2,Bob":             "row 1: this looks like a student",
	"id,name\n1,A\n2,B\nask the office": "row 4: .* is unlike the other ids",

	"id,name,email\n1,A,\nname,id,email\nB,2,":                      "row 3: this is a second header",
	"id,repo\n1,https://me:secret@Host/a/b/\n2,git@host:A/b.git":    "row 3: duplicate repository",
	"id,repo\n1,https://host/a/b.git\n2,https://me:secret@host/a/b": `row 3: duplicate repository "https://xxxxx@host/a/b"`,
}

func TestAMistakeNamesItsRowAndCause(t *testing.T) {
	for text, want := range mistakes {
		_, err := parse("r.csv", []byte(text), "")
		if assert.Error(t, err, text) {
			assert.Regexp(t, `^r\.csv: .*`+want, err.Error(), text)
		}
	}
}

func TestAnyOrderOfColumnsAndAnySeparatorKeepEveryStudent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	names := []string{"Ada Byron", `Bo "B" Li`, "Ünal; Ö", "A|B", "Total Recall", "Name", "None"}
	for range 200 {
		var text strings.Builder
		writer, order := csv.NewWriter(&text), random.Perm(4)
		writer.Comma, writer.UseCRLF = []rune(",;\t|")[random.IntN(4)], random.IntN(2) == 0
		write := func(cells ...string) {
			require.NoError(t, writer.Write([]string{cells[order[0]], cells[order[1]], cells[order[2]], cells[order[3]]}))
		}
		write("ID", "Name", "Email", "GitHub")
		want := make([]Student, 1+random.IntN(5))
		for i := range want {
			want[i] = Student{ID: fmt.Sprintf("%04d", i), Name: names[random.IntN(len(names))], Email: strings.Repeat("a@x", random.IntN(2))}
			write(want[i].ID, want[i].Name, want[i].Email, "")
			if random.IntN(3) == 0 {
				write("", "", "", "")
			}
		}
		writer.Flush()
		require.Equal(t, want, mustParse(t, text.String()).Students, text.String())
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	for text := range mistakes {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = (&Roster{Students: []Student{ada}}).join("g.csv", data, "")
		r, err := parse("r.csv", data, "")
		if err != nil {
			return
		}
		require.NotEmpty(t, r.Students)
		seen := map[string]bool{"": true}
		for _, s := range r.Students {
			require.False(t, seen[s.ID], "an id is empty or repeated")
			require.NotRegexp(t, `\p{Cc}`, s.ID+s.Name+s.Email+s.GitHub+s.Repo)
			seen[s.ID] = true
		}
	})
}
