package roster

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// field is what a column means.
type field string

const (
	sisField      field = "SIS user id"
	idField       field = "id"
	plainIDField  field = "plain id" // Canvas's own in its exports, and elsewhere the last resort
	loginField    field = "login"
	nameField     field = "name"
	studentField  field = "student" // a name, unless another column has that
	givenField    field = "given name"
	familyField   field = "family name"
	emailField    field = "email"
	githubField   field = "GitHub name"
	githubIDField field = "GitHub id" // a number in Classroom's exports, and a name when people write it
	repoField     field = "repository"
	sectionField  field = "section"
)

// headings are compared by their letters alone. The other languages are those of Moodle's exports.
var headings = index(map[field]string{
	sisField: "sis user id, sis id",
	idField: `student id, student number, student no, student nr, student id number, id number, sid, roster identifier,
		university id, campus id, matriculation number, registration number, roll number, roll no, org defined id,
		Matrikelnummer, Matrikelnr, Matr-Nr, Matrikel, ID-Nummer, numéro d'identification, numéro d'étudiant,
		numéro étudiant, número de ID, número de identificación, número de identificação, matrícula, matricule,
		codice identificativo, studentnummer, tunnistenumero, opiskelijanumero, numer ID, numer indeksu,
		identifikační číslo, индивидуальный номер, ідентифікаційний номер, öğrenci numarası, IDナンバー, 学籍番号, 学号, 학번`,
	plainIDField: "id, identifier, user id",
	loginField: `sis login id, login, login id, username, netid, uid, Anmeldename, Benutzername, nom d'utilisateur,
		nombre de usuario, gebruikersnaam, логин`,
	nameField: `name, full name, student name, display name, sortable name, last first, vollständiger Name, nom, nom complet,
		nombre, nombre completo, nome, nome completo, naam, namn, navn, nimi, ФИО, 氏名, 姓名, 이름`,
	studentField: "student, students",
	givenField: `first name, first, given name, given names, forename, Vorname, prénom, voornaam, förnamn, fornavn, etunimi,
		imię, křestní jméno, jméno, имя, ім'я, ad, adı, 名, 名字`,
	familyField: `last name, last, family name, surname, Nachname, Familienname, nom de famille, apellido, apellidos, cognome,
		sobrenome, apelido, achternaam, efternamn, efternavn, etternavn, sukunimi, nazwisko, příjmení, фамилия,
		прізвище, soyad, soyadı, 姓, 姓氏, 성`,
	emailField: `email, email address, mail, E-Mail-Adresse, adresse de courriel, courriel, adresse e-mail, dirección de correo,
		dirección email, correo, correo electrónico, indirizzo email, endereço de email, e-mailadres, e-postadress,
		e-postadresse, sähköpostiosoite, adres e-mail, e-mailová adresa, адрес электронной почты, електронна пошта,
		e-posta adresi, メールアドレス, 电子邮件地址, 이메일 주소`,
	githubField:   "github, github username, github user, github name, github login, github handle, github account, gh",
	githubIDField: "github id, github user id",
	repoField:     "repo, repository, repo url, repository url, git, git url, clone url, student repository url",
	sectionField:  "section, sections",
})

func index(lists map[field]string) map[string]field {
	fields := map[string]field{}
	for f, list := range lists {
		for heading := range strings.SplitSeq(list, ",") {
			fields[letters(heading)] = f
		}
	}
	return fields
}

// phrases recognise the questions of a form, such as "What is your GitHub username?".
var phrases = []struct {
	field   field
	pattern *regexp.Regexp
}{
	{repoField, regexp.MustCompile(`(repo|repository)(url|link|address)?$`)},
	{emailField, regexp.MustCompile(`email(address)?$`)},
	{githubField, regexp.MustCompile(`github.*(user|name|login|handle|account|profile|url|link)|yourgithub`)},
	{idField, regexp.MustCompile(`student(id|number)$`)},
	{nameField, regexp.MustCompile(`your(full)?name$`)},
}

// How sure the meaning of a heading is.
const (
	byPhrase = 1
	byName   = 2
)

var remark = regexp.MustCompile(`\(\D*\)`)

func meaning(heading string) (f field, certainty int) {
	key := letters(remark.ReplaceAllString(heading, ""))
	if f, known := headings[key]; known && !strings.Contains(heading, "@") {
		return f, byName
	}
	// An address is no heading, and one with a number is an assignment's.
	if !strings.ContainsAny(heading, "@0123456789") && !strings.Contains(heading, ".com") {
		for _, phrase := range phrases {
			if phrase.pattern.MatchString(key) {
				return phrase.field, byPhrase
			}
		}
	}
	return "", 0
}

// letters leaves out case, accents, spaces and punctuation.
func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}
